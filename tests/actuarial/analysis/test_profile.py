import json
from pathlib import Path

import pandas as pd
import pytest

import actuarial
from actuarial.analysis import profile

PLANS = Path(__file__).parents[2] / "cases" / "plans"
FLOWS = pd.DataFrame({"time": [0, 0.5, 1, 4.5, 10], "kind": "death", "payments": 200.0, "accrued_payments": 100.0})


def test_the_single_rate_gives_the_obligation_that_the_curve_gives():
    document = json.loads((PLANS / "severance.json").read_text())
    census = pd.read_csv(PLANS / "census.csv", dtype={"id": str}, parse_dates=["birth_date", "hire_date"])
    sums = actuarial.value_part(document, census, cash_flows=True).sums
    flows, curve = sums.cash_flows, document["assumptions"]["interest"]
    obligation = pytest.approx(actuarial.totals(document, sums)["puc_al"], rel=1e-12)
    assert flows["accrued_payments"] @ (1 + profile.single_rate(flows, curve)) ** -flows["time"] == obligation
    assert sum(band.discounted for band in profile.maturity(flows, curve)) == obligation


def test_a_payment_on_an_edge_belongs_to_the_later_band():
    assert [band.undiscounted for band in profile.maturity(FLOWS, 0.1)] == [200, 100, 0, 100, 0, 100]


def test_duration_is_the_mean_time_by_present_value():
    assert profile.duration(FLOWS, 0) == pytest.approx(3.2)
    assert profile.duration(FLOWS.iloc[[0, 2]], 0.25) == pytest.approx(80 / 180)
    assert profile.duration(FLOWS.iloc[:0], 0.1) is None


def test_years_without_payments_are_listed():
    assert profile.by_year(FLOWS)["death"].tolist() == [400, 200, 0, 0, 200, 0, 0, 0, 0, 0, 200]
