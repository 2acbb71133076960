"""The compose file's own commands, environment and health checks, as plain processes.

Only addresses change: each container's name and port becomes a free port on loopback. The image is not built.
"""

import os
import re
import sys
from contextlib import ExitStack, contextmanager
from pathlib import Path

import yaml

from tests.processes.base import PURNA, ROOT, Process, free_port, run
from tests.processes.installation import Installation
from tests.processes.services import Postgres, private, program

COMPOSE = (ROOT / "docker-compose.yml").read_text()
SECRETS = {"SECRET_KEY": "0123456789abcdef" * 4, "POSTGRES_PASSWORD": "one", "REDIS_PASSWORD": "two"}


class Deployment(Installation):
    def __init__(self, folder, postgres, dot_env):
        self.folder, self.postgres, self.processes = folder, postgres, {}
        ports = {"5432": postgres.port, "6379": free_port(), "8000": free_port()}
        self.url = f"http://127.0.0.1:{ports['8000']}"
        self.dot_env = SECRETS | {"PURNA_URL": self.url} | dot_env
        self.services = _services_on_loopback(ports, self.dot_env)
        self.variables = self.environment_of("web")

    def environment_of(self, name):
        folders = [Path(sys.executable).parent, *(Path(program(name)).parent for name in ("pg_isready", "redis-cli"))]
        image = {"PATH": os.pathsep.join([*map(str, folders), os.defpath]), "PYTHONPATH": ROOT, "HOME": self.folder}
        return image | self.dot_env | self.services[name]["environment"]

    def is_healthy(self, name):
        kind, *command = self.services[name]["healthcheck"]["test"]
        command = ["sh", "-c", *command] if kind == "CMD-SHELL" else command
        return run(command, **self.environment_of(name)).returncode == 0

    def process(self, name, log_name=None):
        first, *rest = self.services[name]["command"]
        command = [*(PURNA if first == "purna" else [first]), *rest]
        return Process(command, self.folder / f"{log_name or name}.log", self.environment_of(name), cwd=self.folder)

    @property
    def output(self):
        return "".join(process.output for process in self.processes.values())


@contextmanager
def compose_up(folder, **dot_env):
    with private(Postgres) as postgres, ExitStack() as running:
        deployment = Deployment(folder, postgres, dot_env)
        postgres.new_database(deployment.services["postgres"]["environment"]["POSTGRES_USER"])
        with deployment.process("migrate") as migrate:
            assert migrate.child.wait(300) == 0
            deployment.note_first_owner(migrate.output)
        for name in ("redis", "web", "worker"):
            deployment.processes[name] = running.enter_context(deployment.process(name))
        deployment.processes["web"].wait_until(lambda: deployment.is_healthy("web") and deployment.is_ready())
        yield deployment


def _services_on_loopback(ports, dot_env):
    text = re.sub(r"\b(5432|6379|8000)\b", lambda match: str(ports[match[1]]), COMPOSE)
    text = re.sub(r"\$\{(\w+):\?[^}]*\}", lambda match: dot_env[match[1]], text).replace("$$", "$")
    text = re.sub(r"(?<=@)(postgres|redis)(?=:)|0\.0\.0\.0", "127.0.0.1", text)
    return yaml.safe_load(text.replace("[redis-server,", "[redis-server, --bind, 127.0.0.1,"))["services"]
