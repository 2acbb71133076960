import pytest

from tests.valuation.runs.fixtures import case_census
from valuation.runs import freezing, storage


@pytest.fixture
def small_parts(monkeypatch):
    """The 60 members of the cases then make four parts, of several blocks each."""
    monkeypatch.setattr(freezing, "PART_SIZE", 17)
    monkeypatch.setattr(storage, "BLOCK_SIZE", 5)


@pytest.fixture
def people():
    """The cases' census with names and groups, two of which a page or a spreadsheet might take for code."""
    census = case_census()
    census["name"] = ["<script>alert(1)</script>", "=1+1", "Siti Ülfah", *(f"Member {n}" for n in range(3, 60))]
    census["group"] = [("Head office", "<b>Plant</b>", "")[n % 3] for n in range(60)]
    return census
