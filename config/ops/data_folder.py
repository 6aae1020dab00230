"""The data folder: the private database, the secret key and the logs."""

import fcntl
import json
import os
import secrets
import tempfile
from pathlib import Path
from typing import IO

from config.ops.errors import StartError


def default_path() -> Path:
    """The same wherever a command is run from."""
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share") / "ekijoka"


class DataFolder:
    def __init__(self, path: Path | None) -> None:
        self.path = (path or default_path()).expanduser().resolve()
        self.logs = self.path / "logs"
        self.first_password = self.path / "admin-password"
        self._addresses = self.path / "services.json"
        self._lock: IO[str] | None = None
        try:
            self.path.mkdir(mode=0o700, parents=True, exist_ok=True)
            self.logs.mkdir(mode=0o700, exist_ok=True)
            (self.path / "lock").touch()
        except OSError as error:
            raise StartError(f"The data folder {self.path} cannot be written: {error.strerror}.") from error

    def claim(self) -> bool:
        """Whether this process may run the folder's services. The claim ends with the process."""
        lock = (self.path / "lock").open("w")
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            lock.close()
            return False
        self._lock = lock
        self._addresses.unlink(missing_ok=True)
        return True

    def release(self) -> None:
        if self._lock:
            self._addresses.unlink(missing_ok=True)
            self._lock.close()
            self._lock = None

    def announce(self, addresses: dict[str, str]) -> None:
        """Lets other commands use the services that this process runs."""
        self.write_private(self._addresses, json.dumps(addresses))

    def announced(self) -> dict[str, str] | None:
        try:
            return dict(json.loads(self._addresses.read_text()))
        except FileNotFoundError:
            return None

    def secret_key(self) -> str:
        path = self.path / "secret-key"
        if not path.exists():
            self.write_private(path, secrets.token_urlsafe(50))
        return path.read_text()

    def write_private(self, path: Path, content: str) -> None:
        """Whole or not at all, and for the owner's eyes only."""
        with tempfile.NamedTemporaryFile("w", dir=self.path, delete=False) as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        Path(file.name).replace(path)
