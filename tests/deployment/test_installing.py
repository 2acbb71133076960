import os
import re
import shutil
import sys
import tomllib

import pytest
import requests
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.processes.base import ROOT, run
from tests.processes.server import Server

PAGES = ["/calculator/", "/admin/", "/api/v1/schema/", "/api/v1/docs/"]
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


def pip(environment, *arguments):
    result = run([environment / "bin/pip", *arguments], PYTHONPATH="")
    assert result.returncode == 0, result.stderr


@pytest.mark.skipif(not os.getenv("CI"), reason="It downloads every dependency. Set CI=true to run it.")
@pytest.mark.parametrize("source", ["wheel", "git"])
@pytest.mark.parametrize("python", os.getenv("PYTHONS", "").split() or [sys.executable], ids=os.path.basename)
def test_an_install_outside_the_checkout_serves_the_demo_and_finishes_a_run(tmp_path, python, source):
    """PYTHONS names the interpreters to try. The git URL gives the last commit."""
    environment, package = tmp_path / "environment", f"git+{ROOT.as_uri()}"
    assert run([python, "-m", "venv", environment]).returncode == 0
    if source == "wheel":
        pip(environment, "wheel", "--no-deps", "--wheel-dir", tmp_path, ROOT)
        [package] = tmp_path.glob("purna-*")
    pip(environment, "install", "--no-compile", "--constraint", "requirements/runtime.txt", package)
    server = Server(tmp_path, "--demo", purna=[environment / "bin/purna"], PYTHONPATH="")
    server.options["cwd"] = tmp_path
    with server:
        page = requests.get(f"{server.url}/account/login/", headers={"Accept-Language": "id"})
        assert "Masuk" in page.text
        files = re.findall(r'"(/static/[^"]+)"', page.text)
        assert files
        client = server.client()
        valuation = client.start_run(client.filled_census(client.new_plan()))
        assert client.outcome(valuation)["status"] == "finished"
        for path in [*files, "/static/plotly/plotly.min.js", "/", f"/{valuation}", *PAGES]:
            assert client.request("GET", path).ok, path
    shutil.rmtree(environment)  # pytest would keep it, and it is large.
