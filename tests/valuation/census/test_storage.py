from datetime import date
from pathlib import Path

import pandas as pd
import pytest

from valuation.census import frames, services, storage
from valuation.census.models import Participant
from valuation.plans.services import create_from_template

CASES = Path(__file__).parents[2] / "cases"


@pytest.mark.parametrize("block_size", [7, 10_000])
def test_a_census_reads_back_as_it_was_given(analyst, monkeypatch, block_size):
    monkeypatch.setattr(storage, "BLOCK_SIZE", block_size)
    given = pd.read_csv(CASES / "plans/census.csv", dtype={"id": str}, parse_dates=["birth_date", "hire_date"])
    given = given.astype({"birth_date": "datetime64[s]", "hire_date": "datetime64[s]"})
    plan, _ = create_from_template(actor=analyst, template="pension-fund")
    census = services.create_census(actor=analyst, plan=plan, name="2025", date=date(2025, 12, 31), frame=given)
    read = pd.concat([frames.read_span(census, *span) for span in frames.spans(census, 30)], ignore_index=True)
    pd.testing.assert_frame_equal(read[given.columns], given, check_dtype=False, check_exact=True)
    services.delete_census(actor=analyst, instance=census)
    assert not Participant.objects.of(analyst).exists()
