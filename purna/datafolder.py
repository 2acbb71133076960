"""The folder that holds an installation's database and secret key when no other place is configured."""

import hashlib
import os
import secrets
from dataclasses import dataclass
from pathlib import Path

from filelock import FileLock

DEFAULT = "purna-data"


@dataclass(frozen=True)
class DataFolder:
    path: Path

    @classmethod
    def from_environment(cls) -> "DataFolder":
        return cls(Path(os.environ.get("PURNA_DATA") or DEFAULT).expanduser().resolve())

    @property
    def database(self) -> Path:
        return self.path / "purna.sqlite3"

    @property
    def broker_socket(self) -> Path:
        """Kept outside the folder: a socket's path has room for about 100 bytes, and some disks can't hold one."""
        name = hashlib.sha256(bytes(self.path)).hexdigest()[:16]
        return Path(f"/tmp/purna-{name}/broker.sock")

    def create(self) -> None:
        self.path.mkdir(mode=0o700, parents=True, exist_ok=True)

    def secret_key(self) -> str:
        """This installation's key, made at random the first time that it is asked for."""
        self.create()
        file = self.path / "secret-key"
        with FileLock(self.path / "secret-key.lock"):
            file.touch(mode=0o600)
            if not file.read_text().strip():
                file.write_text(secrets.token_urlsafe(50))
            return file.read_text().strip()
