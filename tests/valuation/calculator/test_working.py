"""A student's check: the numbers in each formula, as the page shows them, must give the result under them."""

import re

import pytest

from tests.valuation.calculator.reading import EXITS, FIRST_STUDY, FOUR, figure, tables, text

SHORT = FOUR | {"entry_age": "50", "retirement_age": "55", "age": "52"}


def by_hand(numbers):
    expression = text(re.sub(r"<sup>(.*?)</sup>", r"**(\1)", numbers))
    return eval(expression.translate(str.maketrans("×−", "*-", ",")), {"__builtins__": {}})


@pytest.mark.parametrize(
    "query",
    [
        FIRST_STUDY | {"age": "40", "salary_age": "30"},
        SHORT,
        SHORT | {"at": "50", "interest": "-1", "salary_growth": "-2"},
        SHORT | {"at": "54", "commuted_share": "20", "merit": "winklevoss-merit", "age_shift": "-2"},
        SHORT | {"salary_basis": "final_average", "average_years": "3", "salary_at_exit": "current"},
        SHORT | {"salary_basis": "final_average", "average_years": "10", "annuity_factor": "9"},
        SHORT | {"salary_basis": "career_average", "past_salary_total": "50000000"},
        SHORT | {"table": "taspen-2012", "pensioner_table": "tmi-2019", "interest": "40"},
        SHORT | {"table": "taspen-2012", "paid_as": "lump_sum"},
        SHORT | {"salary_basis": "career_average", "past_salary_total": "50000000", "at": "51"},
        SHORT | EXITS,
        SHORT | EXITS | {"paid_as": "none"},
    ],
)
def test_the_working_adds_up(client, query):
    page = client.get("/calculator/working/", query).content.decode()
    steps = re.findall(r'class="numbers">(.*?)</span></div>\s*<div>= <strong>(.*?)</strong>', page)
    whole = [(numbers, result) for numbers, result in steps if "…" not in numbers]
    assert len(whole) >= 24
    for numbers, result in whole:
        # A liability is a difference, whose rounding error is that of its larger terms.
        slack = 200 if re.search(r"\.\d\d − ", numbers) else 0
        assert by_hand(numbers) == pytest.approx(figure(result), rel=2e-6, abs=slack), numbers


def test_the_commutation_columns_are_the_tables_own(client):
    rows = dict(tables(client.get("/calculator/working/", FIRST_STUDY)))["Commutation columns"]
    qx, lx, dx, nx, annuity, _working = map(figure, rows["65"])
    assert figure(rows["66"][1]) == pytest.approx(lx * (1 - qx), abs=0.002)
    assert dx == pytest.approx(lx / 1.04**65, abs=0.001)
    assert nx == pytest.approx(sum(figure(row[2]) for age, row in rows.items() if int(age) >= 65), abs=0.01)
    assert annuity == pytest.approx(nx / dx, abs=1e-6)
