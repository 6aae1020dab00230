"""The real service in a temporary folder, with this process on its database too."""

import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import django
import psutil

from config.ops.data_folder import DataFolder
from config.ops.private_servers import provide_servers

if TYPE_CHECKING:
    from jobs.models import Job


class Service(NamedTuple):
    port: int
    process: psutil.Process

    def wait_for(self, job: "Job") -> str:
        """Returns the time of each stage, and the most memory that any process held meanwhile."""
        seconds: dict[str, float] = {}
        most, processes = 0, [self.process, *self.process.children(recursive=True)]
        while not job.finished:
            start = time.perf_counter()
            time.sleep(0.1)
            for process in processes:
                with suppress(psutil.NoSuchProcess):
                    most = max(most, process.memory_info().rss)
            seconds[job.stage] = seconds.get(job.stage, 0) + time.perf_counter() - start
            job.refresh_from_db()
        assert not job.error, job.error
        return ", ".join(f"{stage} {took:.1f}" for stage, took in seconds.items()) + f"; at most {most / 2**20:.0f} MB"


@contextmanager
def running() -> Iterator[Service]:
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    with tempfile.TemporaryDirectory() as data:
        command = [sys.executable, "-m", "config", "serve", "--data", data, "--port", str(port)]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
            try:
                assert process.stdout is not None
                assert any("Ctrl-C" in line for line in process.stdout)
                with provide_servers(DataFolder(Path(data)), share=True):
                    django.setup()
                    yield Service(port, psutil.Process(process.pid))
            finally:
                process.terminate()
                process.communicate()
