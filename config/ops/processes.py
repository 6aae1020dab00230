"""Child processes that never outlive their parent, and can be started again when they die."""

import ctypes
import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from config.ops.errors import StartError

_PR_SET_PDEATHSIG = 1  # from Linux's prctl(2)
_MAX_RESTARTS_A_MINUTE = 5
_LOG_LINES_SHOWN = 15


@dataclass
class Child:
    """A program that runs in the background and writes to a log file."""

    name: str  # as messages call it, such as "The worker"
    command: list[str]
    log: Path
    cwd: Path = Path("/")
    stop_signal: signal.Signals = signal.SIGTERM
    orphan_signal: signal.Signals = signal.SIGKILL  # what it receives if the parent is killed
    stop_timeout_s: float = 5  # after which it is killed
    popen_options: dict[str, Any] = field(default_factory=dict)
    _process: subprocess.Popen[bytes] | None = None
    _restart_times: list[float] = field(default_factory=list)

    @property
    def is_running(self) -> bool:
        """Whether it has been started and has not ended."""
        return self._process is not None and self._process.poll() is None

    def start(self) -> None:
        """Start the program, without waiting for it to be ready."""
        with self.log.open("ab") as log:
            self._process = subprocess.Popen(
                self.command,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                cwd=self.cwd,
                start_new_session=True,  # Ctrl-C reaches only the parent, which stops its children in order
                preexec_fn=_signal_on_parent_death(self.orphan_signal),
                **self.popen_options,
            )

    def wait_until(self, is_ready: Callable[[], bool], timeout_s: float = 300) -> None:
        """Wait for the program to be ready, and raise StartError if it ends or takes too long."""
        deadline = time.monotonic() + timeout_s
        while not is_ready():
            if not self.is_running or time.monotonic() > deadline:
                raise self._error("did not start")
            time.sleep(0.05)

    def restart(self) -> None:
        """Start the program again after it has died, and raise StartError if it keeps dying."""
        now = time.monotonic()
        self._restart_times = [moment for moment in self._restart_times if moment > now - 60]
        self._restart_times.append(now)
        if len(self._restart_times) > _MAX_RESTARTS_A_MINUTE:
            raise self._error("keeps stopping")
        self.stop()  # its own children may have outlived it
        self.start()

    def stop(self) -> None:
        """Ask the program to stop, then kill whatever is left of its process group."""
        if self._process is None:
            return
        self._process.send_signal(self.stop_signal)
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(self.stop_timeout_s)
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self._process.pid, signal.SIGKILL)
        self._process.wait()
        self._process = None

    def _error(self, what_happened: str) -> StartError:
        lines = self.log.read_text(errors="replace").splitlines()
        tail = "\n".join(lines[-_LOG_LINES_SHOWN:])
        return StartError(f"{self.name} {what_happened}. The end of {self.log}:\n{tail}")


class Server(NamedTuple):
    """A private PostgreSQL or Redis, and the URL at which it listens."""

    child: Child
    url: str


def _signal_on_parent_death(orphan_signal: signal.Signals) -> Callable[[], object] | None:
    """Return a function with which a new process asks Linux for this signal when its parent dies."""
    if sys.platform != "linux":
        return None
    libc = ctypes.CDLL(None)
    return partial(libc.prctl, _PR_SET_PDEATHSIG, int(orphan_signal))
