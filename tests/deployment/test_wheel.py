import os
import re
import sys
import tomllib

import pytest
import requests
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.processes.base import ROOT, run
from tests.processes.server import Server

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())


@pytest.mark.parametrize(
    ("name", "wanted"),
    [("runtime", PROJECT["project"]["dependencies"]), ("development", PROJECT["dependency-groups"]["dev"])],
)
def test_every_dependency_is_pinned(name, wanted):
    pins = dict(re.findall(r"^([\w.-]+)==(\S+)", (ROOT / f"requirements/{name}.txt").read_text(), re.MULTILINE))
    for requirement in map(Requirement, wanted):
        assert canonicalize_name(requirement.name) in pins, "Run scripts/pin"
        assert pins[canonicalize_name(requirement.name)] in requirement.specifier, "Run scripts/pin"


@pytest.mark.skipif(not os.getenv("CI"), reason="It downloads every dependency. Set CI=true to run it.")
def test_the_wheel_serves_the_demo_from_an_empty_environment(tmp_path):
    programs = tmp_path / "environment" / "bin"
    for command in [
        [sys.executable, "-m", "venv", programs.parent],
        [programs / "pip", "install", "--no-compile", "--constraint", "requirements/runtime.txt", ROOT],
    ]:
        result = run(command)
        assert result.returncode == 0, result.stderr
    server = Server(tmp_path, "--demo", purna=[programs / "purna"], PYTHONPATH="")
    server.options["cwd"] = tmp_path
    with server:
        page = requests.get(f"{server.url}/account/login/", headers={"Accept-Language": "id"})
        assert "Masuk" in page.text
        files = re.findall(r'"(/static/[^"]+)"', page.text)
        assert files
        for file in [*files, "/static/plotly/plotly.min.js", "/calculator/", "/api/v1/schema/"]:
            assert requests.get(server.url + file).ok, file
