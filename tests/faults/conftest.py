import pytest

from tests.faults.gates import Gates
from tests.faults.sites import Embedded, Production
from tests.processes.compose import compose_up
from tests.processes.server import Server

# Lost work is noticed after six heartbeats. The default of five seconds would only make each test wait longer.
QUICK = {"PURNA_HEARTBEAT_SECONDS": 1}


@pytest.fixture(scope="package")
def embedded(tmp_path_factory):
    folder = tmp_path_factory.mktemp("embedded")
    gates = Gates(folder / "gates")
    with Server(folder, **gates.variables, **QUICK) as server:
        yield Embedded(server, gates)


@pytest.fixture(scope="package")
def production(tmp_path_factory):
    folder = tmp_path_factory.mktemp("production")
    gates = Gates(folder / "gates")
    with compose_up(folder, **gates.variables, **QUICK) as deployment:
        yield Production(deployment, gates)


@pytest.fixture(params=["embedded", "production"])
def site(request):
    site = request.getfixturevalue(request.param)
    yield site
    site.gates.clear()
    print(site.installation.output[-20_000:])  # pytest shows this when a test fails.
