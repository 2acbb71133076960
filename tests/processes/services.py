"""Private PostgreSQL and Redis servers, which a test may stop and start.

`python -m tests.processes.services COMMAND ...` runs a command with DATABASE_URL and REDIS_URL set to a fresh pair.
"""

import itertools
import os
import shutil
import signal
import subprocess
import sys
import uuid
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import psycopg
import pytest

from tests.processes.base import Process, free_port

# PostgreSQL refuses to run as root.
UNPRIVILEGED = {"user": "nobody"} if os.geteuid() == 0 else {}


def program(name):
    folders = [os.environ["PATH"], *map(str, sorted(Path("/usr/lib/postgresql").glob("*/bin"), reverse=True))]
    return shutil.which(name, path=os.pathsep.join(folders)) or pytest.skip(f"{name} is not installed")


class Postgres(Process):
    def __init__(self, folder):
        self.port = free_port()
        command = [program("postgres"), "-D", folder / "data", "-p", self.port, "-h", "127.0.0.1", "-k", "", "-F"]
        super().__init__(command, folder / "log", cwd=folder, **UNPRIVILEGED)
        if UNPRIVILEGED:
            shutil.chown(folder, **UNPRIVILEGED)
        create = [program("initdb"), "-D", "data", "-U", "postgres", "-A", "trust", "-E", "UTF8", "--no-locale", "-N"]
        subprocess.run(create, check=True, capture_output=True, **self.options)

    def start(self):
        super().start().wait_until(lambda: "ready to accept connections" in self.output)
        return self

    def stop(self, how=signal.SIGINT):
        return super().stop(how)

    def new_database(self, name=None):
        """Gives its URL. The owner is an ordinary role, as on a hosted database."""
        name = name or f"purna_{uuid.uuid4().hex}"
        with psycopg.connect(f"postgres://postgres@127.0.0.1:{self.port}", autocommit=True) as connection:
            connection.execute(f"CREATE ROLE {name} LOGIN CREATEDB")
            connection.execute(f"CREATE DATABASE {name} OWNER {name}")
        return f"postgres://{name}@127.0.0.1:{self.port}/{name}"


class Redis(Process):
    def __init__(self, folder):
        self.port, self.numbers = free_port(), itertools.count()
        command = [program("redis-server"), "--bind", "127.0.0.1", "--port", self.port, "--save", ""]
        super().__init__(command, folder / "redis.log", cwd=folder)

    def start(self):
        super().start().wait_until(lambda: "Ready to accept connections" in self.output)
        return self

    def new_database(self):
        return f"redis://127.0.0.1:{self.port}/{next(self.numbers)}"


@contextmanager
def private(server_class):
    # Not under pytest's own folder, which an unprivileged PostgreSQL can't enter.
    with TemporaryDirectory(prefix="purna-test-") as folder:
        server = server_class(Path(folder))
        try:
            yield server.start()
        finally:
            server.stop()


if __name__ == "__main__":
    with private(Postgres) as postgres, private(Redis) as redis:
        addresses = {"DATABASE_URL": postgres.new_database(), "REDIS_URL": redis.new_database()}
        status = subprocess.call(sys.argv[1:], env=os.environ | addresses)
    sys.exit(status)
