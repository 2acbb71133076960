"""The engine against the scalar reference, on random plans."""

from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest

import actuarial
from tests.actuarial import cases, reference
from tests.actuarial.made_up import MadeUp, frame


def assert_close(found, expected):
    for name in found.columns.drop("id", errors="ignore"):
        np.testing.assert_allclose(found[name], expected[name].astype(float), rtol=1e-9, atol=0.01, err_msg=name)


@pytest.mark.parametrize("plan", cases.PLANS)
def test_the_reference_gives_the_expected_results(plan):
    members = [
        {name: cell.date() if name.endswith("_date") else cell for name, cell in row.dropna().items()}
        for _, row in cases.census().tail(20).iterrows()
    ]
    rows, _flows = reference.value(actuarial.inline(cases.document(plan)), members)
    expected = pd.read_csv(cases.CASES / f"plans/{plan}.expected.csv").tail(20)
    pooled = ["aan_service_nc", "aggregate_nc", "aggregate_al"]
    assert_close(expected.drop(columns=pooled, errors="ignore"), pd.DataFrame(rows))


@pytest.mark.parametrize("seed", range(40))
def test_a_random_census(seed):
    made_up = MadeUp(seed)
    file = made_up.file()
    assert_same_as_reference(file, made_up.members(file, 10))


@pytest.mark.parametrize("seed", range(500, 520))
def test_members_who_differ_only_in_their_months_and_amounts(seed):
    made_up = MadeUp(seed)
    file, born = made_up.file(), made_up.day(1960, 1990)
    alike = {"status": "active", "sex": "male", "birth_date": born}
    members = [
        alike
        | {"id": str(place), "hire_date": date(2015, 2, 1) + timedelta(20 * place), "annual_salary": 3e7 * (1 + place)}
        | made_up.some(past_salary_total=4e8)
        for place in range(4)
    ]
    assert_same_as_reference(file, members)


def assert_same_as_reference(file, members):
    rows, flows = reference.value(file, members)

    results = actuarial.value(file, frame(members))
    assert results["id"].tolist() == [row["id"] for row in rows]
    assert_close(results, pd.DataFrame(rows))

    found = actuarial.value_part(file, frame(members), cash_flows=True).sums.cash_flows.set_index(["time", "kind"])
    assert set(found.index) == set(flows)
    np.testing.assert_allclose(found, np.reshape([flows[key] for key in found.index], (-1, 2)), rtol=1e-9, atol=1e-6)


@pytest.mark.parametrize("seed", range(1000, 1025))
def test_a_random_person(seed):
    file = MadeUp(seed).file()
    found, expected = actuarial.calculate(file), reference.calculate(file)
    assert found["benefit"] == pytest.approx(expected["benefit"], rel=1e-9)
    assert found["accumulated_nc"] == pytest.approx(expected["accumulated_nc"], rel=1e-9, abs=0.01)
    assert_close(pd.DataFrame(found["schedule"]), pd.DataFrame(expected["schedule"]))
