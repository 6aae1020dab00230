"""Child processes that never outlive us, and come back when they die."""

import ctypes
import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from config.ops.errors import StartError

_PR_SET_PDEATHSIG = 1
_RESTARTS_A_MINUTE = 5


@dataclass
class Child:
    name: str
    command: list[str]
    log: Path
    stop_signal: signal.Signals = signal.SIGTERM
    orphan_signal: signal.Signals = signal.SIGKILL  # what it gets if we are killed
    patience_s: float = 5
    options: dict[str, Any] = field(default_factory=dict)  # for Popen
    _process: subprocess.Popen[bytes] | None = None
    _restarts: list[float] = field(default_factory=list)

    def start(self) -> None:
        prctl = ctypes.CDLL(None).prctl if sys.platform == "linux" else None
        with self.log.open("ab") as log:
            self._process = subprocess.Popen(
                self.command,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                cwd="/",
                start_new_session=True,  # Ctrl-C reaches only us, and we stop the children in order
                preexec_fn=(lambda: prctl(_PR_SET_PDEATHSIG, int(self.orphan_signal))) if prctl else None,
                **self.options,
            )

    @property
    def running(self) -> bool:
        return self._process is not None and self._process.poll() is None

    def wait_until(self, ready: Callable[[], bool], timeout_s: float = 300) -> None:
        deadline = time.monotonic() + timeout_s
        while not ready():
            if not self.running or time.monotonic() > deadline:
                raise self.failure("did not start")
            time.sleep(0.05)

    def keep_alive(self) -> bool:
        """Starts it again if it has died, and says so."""
        if self.running:
            return False
        self._restarts = [*(at for at in self._restarts if at > time.monotonic() - 60), time.monotonic()]
        if len(self._restarts) > _RESTARTS_A_MINUTE:
            raise self.failure("keeps stopping")
        self.stop()
        self.start()
        return True

    def stop(self) -> None:
        if self._process is None:
            return
        self._process.send_signal(self.stop_signal)
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(self.patience_s)
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self._process.pid, signal.SIGKILL)
        self._process.wait()
        self._process = None

    def failure(self, what: str) -> StartError:
        tail = "\n".join(self.log.read_text(errors="replace").splitlines()[-15:])
        return StartError(f"{self.name} {what}. The end of {self.log}:\n{tail}")
