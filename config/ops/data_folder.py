"""The data folder, which holds the private database, the secret key and the logs."""

import fcntl
import json
import os
import secrets
import tempfile
from pathlib import Path
from typing import IO

from config.ops.errors import StartError


def default_path() -> Path:
    """Return ~/.local/share/ekijoka or its XDG equivalent, which is the same wherever a command is run from."""
    data_home = os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share"
    return Path(data_home) / "ekijoka"


class DataFolder:
    """One installation's folder, created where it is missing.

    The process that holds its lock runs the private servers, and writes their URLs there for other commands.
    """

    def __init__(self, path: Path | None) -> None:
        self.path = (path or default_path()).expanduser().resolve()
        self.logs = self.path / "logs"
        self.first_password_file = self.path / "admin-password"
        self._server_urls_file = self.path / "services.json"
        self._lock_file = self.path / "lock"
        self._held_lock: IO[str] | None = None
        try:
            self.path.mkdir(mode=0o700, parents=True, exist_ok=True)
            self.logs.mkdir(mode=0o700, exist_ok=True)
            self._lock_file.touch()
        except OSError as error:
            raise StartError(f"The data folder {self.path} cannot be written: {error.strerror}.") from error

    def try_lock(self) -> bool:
        """Take the lock if it is free, and return whether it was. The lock ends with the process."""
        lock = self._lock_file.open("w")
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            lock.close()
            return False
        self._held_lock = lock
        self._server_urls_file.unlink(missing_ok=True)  # left by a crash
        return True

    def unlock(self) -> None:
        """Give up the lock, if this process holds it."""
        if self._held_lock:
            self._server_urls_file.unlink(missing_ok=True)
            self._held_lock.close()
            self._held_lock = None

    def write_server_urls(self, urls: dict[str, str]) -> None:
        """Let other commands use the servers that this process runs. The keys are environment variables."""
        self.write_private(self._server_urls_file, json.dumps(urls))

    def read_server_urls(self) -> dict[str, str] | None:
        """Return the URLs of the servers that another process runs, or None until it has started them."""
        try:
            return dict(json.loads(self._server_urls_file.read_text()))
        except FileNotFoundError:
            return None

    def secret_key(self) -> str:
        """Return Django's secret key, which is made on first use."""
        path = self.path / "secret-key"
        if not path.exists():
            self.write_private(path, secrets.token_urlsafe(50))
        return path.read_text()

    def write_private(self, path: Path, content: str) -> None:
        """Write a file that only its owner can read. It is written whole or not at all."""
        with tempfile.NamedTemporaryFile("w", dir=self.path, delete=False) as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        Path(file.name).replace(path)
