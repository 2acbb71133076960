import pytest

import actuarial
from actuarial.analysis import funding
from tests.actuarial.analysis.years import basis


def position(assets, *, liability=1000, solvency=600, interest=0.07):
    valuation = actuarial.parse(basis(interest=interest) | {"assets": assets})
    return funding.position(valuation, {"puc_al": liability, "solvency": solvency})


@pytest.mark.parametrize(
    ("assets", "level", "shortfall", "rest"),
    [(1200, 1, 0, 0), (1000, 1, 0, 0), (999, 2, 0, 1), (600, 2, 0, 400), (500, 3, 100, 400), (0, 3, 600, 400)],
)
def test_the_level_and_the_two_parts_of_the_deficit(assets, level, shortfall, rest):
    found = position(assets)
    assert (found.level, found.solvency_shortfall, found.other_deficit) == (level, shortfall, rest)
    assert (found.surplus, found.funding_ratio, found.solvency_ratio) == (assets - 1000, assets / 1000, assets / 600)


def test_the_solvency_liability_counts_where_it_is_the_greater():
    found = position(1100, solvency=1300)
    assert (found.funding_liability, found.level, found.solvency_shortfall, found.other_deficit) == (1300, 3, 200, 0)


def test_the_monthly_payments_pay_off_the_deficit():
    found = position(500)
    for debt, payment, months in [(100, found.solvency_payment, 36), (400, found.deficit_payment, 180)]:
        for _ in range(months):
            debt = (debt - payment) * 1.07 ** (1 / 12)
        assert debt == pytest.approx(0, abs=1e-9)


def test_there_is_no_position_without_assets_and_no_ratio_without_a_liability():
    assert position(None) is None
    assert position(5, liability=0, solvency=0).funding_ratio is None


def test_the_employer_pays_what_the_members_do_not():
    document = basis()
    document["plan"]["member_contribution_rate"] = 0.05
    found = funding.contributions(actuarial.parse(document), {"puc_nc": 180, "staying_payroll": 1000})
    assert (found.members, found.employer, found.normal_cost_rate, found.employer_rate) == (50, 130, 0.18, 0.13)
