import re
import sys

import pytest
import requests

from tests.processes.base import run
from tests.processes.compose import COMPOSE, compose_up

FROM_PROXY = {"Host": "purna.example.org", "X-Forwarded-Proto": "https", "X-Forwarded-For": "127.0.0.1"}


@pytest.fixture(scope="module")
def deployment(tmp_path_factory):
    with compose_up(tmp_path_factory.mktemp("compose"), PURNA_URL="https://purna.example.org") as deployment:
        yield deployment


def test_every_health_check_passes(deployment):
    assert all(map(deployment.is_healthy, ["postgres", "redis", "web", "worker"]))
    assert requests.get(f"{deployment.url}/readyz").json() == {"database": "up", "broker": "up", "workers": "up"}


def test_a_stopped_worker_is_noticed(deployment):
    assert deployment.processes["worker"].stop() == 0
    assert not deployment.is_healthy("worker")
    assert deployment.is_healthy("web")
    response = requests.get(f"{deployment.url}/readyz")
    assert (response.status_code, response.json()["workers"]) == (503, "down")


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
    result = run([sys.executable, "manage.py", "check", "--deploy", "--fail-level=DEBUG"], **deployment.variables)
    assert result.returncode == 0, result.stderr


def test_no_secret_has_a_default():
    assert set(re.findall(r"\$\{(\w+):-", COMPOSE)) == {"PURNA_PORT"}
