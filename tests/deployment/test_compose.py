"""The compose file's own commands, environment and health checks, as plain processes.

Only addresses change: each container's name and port becomes a free port on loopback. The image is not built.
"""

import re
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest
import requests
import yaml

from tests.processes.base import PURNA, ROOT, Process, free_port, run
from tests.processes.services import program

COMPOSE = (ROOT / "docker-compose.yml").read_text()
DOT_ENV = {
    "SECRET_KEY": "0123456789abcdef" * 4,
    "PURNA_URL": "https://purna.example.org",
    "POSTGRES_PASSWORD": "one",
    "REDIS_PASSWORD": "two",
}
FROM_PROXY = {"Host": "purna.example.org", "X-Forwarded-Proto": "https"}


def services_on_loopback(ports):
    text = re.sub(r"\$\{(\w+):\?[^}]*\}", lambda match: DOT_ENV[match[1]], COMPOSE).replace("$$", "$")
    text = re.sub(r"\b(5432|6379|8000)\b", lambda match: str(ports[match[1]]), text)
    text = re.sub(r"(?<=@)(postgres|redis)(?=:)|0\.0\.0\.0", "127.0.0.1", text)
    return yaml.safe_load(text.replace("[redis-server,", "[redis-server, --bind, 127.0.0.1,"))["services"]


class Deployment:
    def __init__(self, postgres):
        self.ports = {"5432": postgres.port, "6379": free_port(), "8000": free_port()}
        self.services = services_on_loopback(self.ports)
        self.url = f"http://127.0.0.1:{self.ports['8000']}"
        folders = [Path(sys.executable).parent, *(Path(program(name)).parent for name in ("pg_isready", "redis-cli"))]
        self.path = ":".join([*map(str, folders), "/usr/bin", "/bin"])

    def variables(self, name):
        return self.services[name]["environment"] | {"PATH": self.path, "PYTHONPATH": ROOT}

    def is_healthy(self, name):
        kind, *command = self.services[name]["healthcheck"]["test"]
        return run(["sh", "-c", *command] if kind == "CMD-SHELL" else command, **self.variables(name)).returncode == 0

    def process(self, name, folder):
        first, *rest = self.services[name]["command"]
        command = [*(PURNA if first == "purna" else [first]), *rest]
        return Process(command, folder / f"{name}.log", self.variables(name), cwd=folder)


@pytest.fixture(scope="module")
def deployment(postgres, tmp_path_factory):
    deployment = Deployment(postgres)
    postgres.new_database(deployment.services["postgres"]["environment"]["POSTGRES_USER"])
    assert deployment.is_healthy("postgres")
    with ExitStack() as running:
        for name in ["redis", "migrate", "web", "worker", "worker"]:
            process = running.enter_context(deployment.process(name, tmp_path_factory.mktemp(name)))
            if name == "migrate":
                assert process.child.wait(300) == 0
                deployment.first_start = process.output
            else:
                process.wait_until(lambda name=name: deployment.is_healthy(name))
        yield deployment


def test_the_deployment_is_ready(deployment):
    assert "Password: " in deployment.first_start
    assert requests.get(f"{deployment.url}/readyz").json() == {"database": "up", "broker": "up", "workers": "up"}


def test_pages_are_served_only_through_the_proxy_under_the_public_name(deployment):
    page = f"{deployment.url}/account/login/"
    response = requests.get(page, headers=FROM_PROXY, allow_redirects=False)
    assert response.status_code == 200
    assert "script-src 'self';" in response.headers["Content-Security-Policy"] + ";"
    assert "Secure" in response.headers["Set-Cookie"]
    plain = requests.get(page, headers={"Host": "purna.example.org"}, allow_redirects=False)
    assert plain.headers["Location"] == "https://purna.example.org/account/login/"
    assert requests.get(page, headers=FROM_PROXY | {"Host": "other.example.org"}).status_code == 400


def test_djangos_deployment_check_is_clean(deployment):
    result = run(
        [sys.executable, "manage.py", "check", "--deploy", "--fail-level=DEBUG"], **deployment.variables("web")
    )
    assert result.returncode == 0, result.stderr


def test_no_secret_has_a_default():
    assert set(re.findall(r"\$\{(\w+):-", COMPOSE)) == {"PURNA_PORT"}
