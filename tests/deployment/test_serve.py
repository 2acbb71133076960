import signal
import socket
import stat

import psutil
import requests

from tests.processes.base import PURNA, run, wait_for
from tests.processes.server import Server


def alive(processes):
    _gone, left = psutil.wait_procs(processes, timeout=0)
    return [process for process in left if process.status() != psutil.STATUS_ZOMBIE]


def test_the_first_start_makes_a_private_folder_and_a_random_password(server):
    assert stat.S_IMODE(server.data.stat().st_mode) == 0o700
    assert stat.S_IMODE((server.data / "secret-key").stat().st_mode) == 0o600
    assert len(server.password) >= 16
    assert server.shell("from django.conf import settings; print(settings.DEBUG)") == "False"


def test_health_and_readiness(server):
    assert requests.get(f"{server.url}/healthz").json() == {"database": "up"}
    assert requests.get(f"{server.url}/readyz").json() == {"database": "up", "broker": "up", "workers": "up"}


def test_a_second_server_on_the_same_folder_is_refused(server):
    second = server.purna("serve", "--port", "0")
    assert second.returncode != 0
    assert "already running" in second.stderr
    assert requests.get(f"{server.url}/readyz").ok


def test_a_port_in_use_is_refused_before_a_password_is_made(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        result = run([*PURNA, "serve", "--data", tmp_path, "--port", port])
    assert result.returncode != 0
    assert f"Port {port}" in result.stderr
    assert "Password" not in result.stdout


def test_every_way_of_stopping_leaves_no_process_and_the_next_start_works(tmp_path):
    server = Server(tmp_path / ("a long path with 100% spaces?" * 5))
    for start, how in enumerate([signal.SIGKILL, signal.SIGINT, signal.SIGTERM]):
        with server:
            family = psutil.Process(server.child.pid).children(recursive=True)
            assert any("valkey" in process.name() for process in family)
            assert ("Password" in server.output) == (start == 0)
            assert server.stop(how) == (-how if how == signal.SIGKILL else 0)
            assert "Traceback" not in server.output
            wait_for(lambda family=family: not alive(family), 10)


def test_the_printed_password_signs_the_owner_in(server, page):
    server.sign_in(page)
    assert "/login/" not in page.url
