import pytest

from valuation.plans import services


@pytest.fixture
def plan(analyst):
    return services.create_from_template(actor=analyst, template="pension-fund", name="Fund")[0]
