"""Data folders that are prepared once in a run, and copied for each service that a test starts.

That saves creating the database, migrating it and loading the demo each time. A test of the first start itself gives
the service an empty folder instead.
"""

import fcntl
import os
import shutil

import pytest

from tests.support.command import ekijoka

_LOAD_THE_DEMO = "from maps.demo import loading; assert loading.load()"


@pytest.fixture(scope="session")
def copy_data_folder(tmp_path_factory):
    """A function that returns a new data folder: migrated, with no account yet, and with the demo if it is asked."""
    shared = tmp_path_factory.getbasetemp()
    if "PYTEST_XDIST_WORKER" in os.environ:
        shared = shared.parent  # that of the whole run, which holds each worker's

    def copy(demo=False):
        prepared = _prepare_once(shared / "migrated", None, "migrate", "--skip-checks")
        if demo:
            prepared = _prepare_once(shared / "with-demo", prepared, "shell", "-c", _LOAD_THE_DEMO)
        return shutil.copytree(prepared, tmp_path_factory.mktemp("service") / "data")

    return copy


def _prepare_once(folder, source, *command):
    """Return the folder, made by running a Django command on a copy of `source` unless a worker has made it."""
    with folder.with_suffix(".lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not folder.exists():
            unfinished = folder.with_suffix(".new")
            shutil.rmtree(unfinished, ignore_errors=True)
            if source:
                shutil.copytree(source, unfinished)
            run = ekijoka("manage", "--data", unfinished, *command)
            assert run.returncode == 0, run.stderr
            unfinished.rename(folder)
    return folder
