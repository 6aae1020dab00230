"""The real service in a temporary folder, with this process on its database too."""

import socket
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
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
    """A running `ekijoka serve`."""

    port: int
    process: psutil.Process

    def wait_for(self, job: "Job") -> str:
        """Wait for a job, and return in words the time of each stage and the most memory that any process held."""
        processes = [self.process, *self.process.children(recursive=True)]
        seconds_by_stage: dict[str, float] = defaultdict(float)
        peak_bytes = 0
        while not job.finished:
            start = time.perf_counter()
            time.sleep(0.1)
            for process in processes:
                with suppress(psutil.NoSuchProcess):
                    peak_bytes = max(peak_bytes, process.memory_info().rss)
            seconds_by_stage[job.stage] += time.perf_counter() - start
            job.refresh_from_db()
        assert not job.error, job.error
        stages = ", ".join(f"{stage} {seconds:.1f}" for stage, seconds in seconds_by_stage.items())
        return f"{stages}; at most {peak_bytes / 2**20:.0f} MB"


@contextmanager
def running() -> Iterator[Service]:
    """Run the service, and set Django up here on its database. Import models only within the block."""
    with socket.create_server(("127.0.0.1", 0)) as free:
        _host, port = free.getsockname()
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
