import pytest

from tables import services
from tables.models import RateTable


@pytest.fixture
def table(analyst):
    rates = {"male": [0.1, 0.2, 1.0], "female": [0.05, 0.1, 1.0]}
    return services.save_table(actor=analyst, instance=RateTable(name="Own", kind="mortality", first=60, rates=rates))


@pytest.fixture
def shipped(db):
    services.load_shipped_tables()
    return lambda name: RateTable.objects.get(shipped_name=name)
