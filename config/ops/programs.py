"""The command lines of the web server, the worker and the scheduler."""

import os
import sys
from pathlib import Path
from typing import NoReturn

from config.ops.data_folder import DataFolder
from config.ops.network import host_and_port

# One for each core, but at least two and at most four.
WORKER_PROCESSES = min(max(os.cpu_count() or 1, 2), 4)

RUN_MODULE = [sys.executable, "-P", "-m"]  # -P keeps the working directory off the import path
_CELERY = [*RUN_MODULE, "celery", "--quiet"]


def web_command(host: str, port: int) -> list[str]:
    """Return the command that runs gunicorn. It keeps no access log, which would hold the places residents look up."""
    return [
        *RUN_MODULE,
        "gunicorn",
        "config.wsgi",
        f"--bind={host_and_port(host, port)}",
        f"--workers={WORKER_PROCESSES + 1}",
        "--threads=2",  # four wait for the interpreter's lock so often that half as many tiles are served
        "--preload",
        "--graceful-timeout=3",
        "--no-control-socket",
        "--log-level=warning",
    ]


def worker_command(processes: int = WORKER_PROCESSES) -> list[str]:
    """Return the command that runs a Celery worker. Workers need not know of each other, since jobs are rows."""
    return [
        *_CELERY,
        "--app=config.celery",
        "worker",
        f"--concurrency={processes}",
        "--without-gossip",
        "--without-mingle",
        "--without-heartbeat",
    ]


def scheduler_command() -> list[str]:
    """Return the command that runs Celery's scheduler."""
    return [*_CELERY, "--app=config.scheduler", "beat"]


def working_directory(folder: DataFolder) -> Path:
    """Return the folder in which to start these programs.

    gunicorn and Celery put their working directory first on the import path, in spite of -P. A package there named
    `config` or `maps` would hide ours, so they start in the folder of the logs, which holds no code.
    """
    return folder.logs


def replace_process(command: list[str], folder: DataFolder) -> NoReturn:
    """Turn this process into the program, so that signals from Docker or systemd reach it directly."""
    sys.stdout.flush()
    os.chdir(working_directory(folder))
    os.execv(command[0], command)
