import pytest

from tests.valuation.census.helpers import DAY, clean_frame
from valuation.census import services, storage
from valuation.census.models import Census
from valuation.plans.services import create_from_template


@pytest.fixture(autouse=True)
def _small_blocks(monkeypatch):
    """So that the cases have several copied blocks, and a last one that is read from its rows."""
    monkeypatch.setattr(storage, "BLOCK_SIZE", 4)


@pytest.fixture
def plan(analyst):
    return create_from_template(actor=analyst, template="pension-fund")[0]


@pytest.fixture
def empty(analyst, plan):
    return services.save_census(actor=analyst, instance=Census(plan=plan, name="Empty", date=DAY))


@pytest.fixture
def census(analyst, plan):
    return services.create_census(actor=analyst, plan=plan, name="Year end", date=DAY, frame=clean_frame())
