import pytest

from actuarial.analysis import bases
from tests.actuarial.analysis.years import basis, cohort, opening_census, totals


def test_each_sensitivity_is_the_basis_with_one_assumption_moved():
    tables = {"mortality": "tmi-2019", "pensioner_mortality": "gam-1983"}
    older = {role: {"table": name, "age_shift": 1} for role, name in tables.items()}
    found = bases.sensitivities(basis(interest=[0.06, 0.07], **tables))
    expected = {
        "interest_down": basis(interest=[0.05, 0.06], **tables),
        "salary_growth_up": basis(interest=[0.06, 0.07], salary_growth=0.06, **tables),
        "mortality_up": basis(interest=[0.06, 0.07], **older),
    }
    assert len(found) == 6
    for name, document in expected.items():
        assert totals(found[name], opening_census()) == pytest.approx(totals(document, opening_census()), rel=1e-12)


def test_an_amendment_for_future_service_leaves_what_was_earned():
    member, document = cohort("a", 40, 10, 1), basis()
    del document["plan"]["benefits"][1:3]
    before = totals(document, member)["solvency"]
    assert totals(bases.with_accrual(document, 0.24, future_only=True), member)["solvency"] == pytest.approx(before)
    assert totals(bases.with_accrual(document, 0.24, future_only=False), member)["solvency"] == pytest.approx(
        2 * before
    )
