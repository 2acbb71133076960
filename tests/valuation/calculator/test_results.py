import io
import json

import openpyxl
import pytest
from django.core.cache import cache
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import actuarial
from tests.valuation.calculator.reading import (
    DOWNLOADS,
    EXITS,
    FIRST_STUDY,
    FOUR,
    RESULT_PAGES,
    content,
    figure,
    link,
    tables,
    text,
)
from valuation.calculator.forms import CalculatorForm

SIDE_BY_SIDE = "The methods side by side"
AAN = "Attained Age Normal, entry value"


def table(client, page, query, title):
    rows = dict(tables(client.get(f"/calculator/{page}", query)))[title]
    return {heading: [figure(cell) for cell in cells] for heading, cells in rows.items()}


def test_any_calculation_links_to_the_first_studys_conventions(client):
    page = client.get("/calculator/", FOUR | EXITS | {"accrual": "1", "merit": "winklevoss-merit", "age_shift": "3"})
    study = client.get(link(page, "Calculate with that study's conventions"))
    cost, liability, accumulated = map(figure, dict(tables(study))[SIDE_BY_SIDE][AAN])
    assert (cost, liability) == (1_391_599, 0)
    assert accumulated == pytest.approx(209_695_000, abs=500)


def test_the_stated_multiple_is_what_a_life_pension_costs(client):
    lump_sum = table(client, "", FIRST_STUDY, SIDE_BY_SIDE)[AAN][0]
    pension = table(client, "", FIRST_STUDY | {"paid_as": "pension", "payments_per_year": 1}, SIDE_BY_SIDE)[AAN][0]
    assert round(pension / lump_sum) == 13
    said = f"worth {pension / lump_sum:.2f}, so the pension costs about 13 times as much"
    assert said in text(client.get("/calculator/", FIRST_STUDY))


def test_a_commuted_share_leaves_a_monthly_pension(client):
    query = FOUR | {"salary_growth": "0", "annuity_factor": "10", "commuted_share": "20"}
    page = text(client.get("/calculator/", query))
    assert "Yearly pension Rp 31,500,000" in page
    assert "Commuted lump sum Rp 63,000,000" in page
    assert "Monthly pension that remains Rp 2,100,000" in page


def test_only_methods_that_overcollect_are_said_to(client):
    comparison = client.get("/calculator/", FIRST_STUDY | EXITS).context["comparison"]
    named = [name for name, _multiple in comparison.excesses + comparison.shortfalls]
    assert {AAN, "Attained Age Normal, whole benefit"} <= set(dict(comparison.excesses))
    assert all(name.startswith("Attained Age Normal") for name in named)


def test_the_comparison_follows_the_figures(client):
    rising = client.get("/calculator/", FOUR).context["comparison"]
    falling = client.get("/calculator/", FOUR | {"salary_growth": "-8"}).context["comparison"]
    assert "cheapest under “Traditional Unit Credit”" in rising.member[1]
    assert "Traditional Unit Credit" not in falling.member[1]
    assert "“Entry Age Normal, level amount” and “Individual Level Premium”" in rising.member[2]


def test_an_amendment_at_another_age_than_today(client):
    query = FOUR | {"age": "35", "accrual": "2", "new_accrual": "3", "amendment_age": "45"}
    costs = table(client, "amendment/", query, "Normal cost at age 45")["Attained Age Normal, whole benefit"]
    assert costs[3:] == [round((15 * 2 + 20 * 3) / (35 * 2), 4), 1.5]
    assert table(client, "amendment/", query, "Actuarial liability at age 45")["Traditional Unit Credit"][3:] == [
        1,
        1.5,
    ]


def test_an_amended_plan_downloads_as_a_valuation_file(client):
    page = client.get("/calculator/amendment/", FOUR | {"new_accrual": "3", "amendment_age": "45"})
    document = json.loads(content(client.get(link(page, "Valuation file: Future service only"))))
    shown = dict(tables(page))["The benefit, valued at age 45"]["Benefit at retirement"]
    assert round(actuarial.calculate(document)["benefit"]) == figure(shown[1])


def test_each_exit_age_is_valued_as_a_retirement_for_both_sexes(client):
    member = FOUR | {"retirement_age": "45", "age": "40", "salary_basis": "career_average"}
    grids = dict(tables(client.get("/calculator/exit-ages/", member)))
    for sex, name in (("male", "Men"), ("female", "Women")):
        alone = table(client, "by-age/", member | {"sex": sex, "retirement_age": "42"}, "Normal cost by age")
        row = grids[f"{name}: Normal cost"]["33"]
        assert figure(row[42 - 31]) == alone["33"][0]
        assert row[:2] == ["–", "–"]


def test_past_earnings_scale_the_exit_ages_before_today(client):
    member = FOUR | {"retirement_age": "45", "age": "40", "salary_basis": "career_average", "salary_growth": "0"}
    title = "Men: Present value of future benefits"
    plain = table(client, "exit-ages/", member, title)["32"][4]
    halved = table(client, "exit-ages/", member | {"past_salary_total": "180000000"}, title)["32"][4]
    assert halved == pytest.approx(plain * (2 * 0.5 + 3) / 5, abs=1)  # two years behind, three to come


def test_the_spouses_pension_is_what_a_death_benefit_adds(client):
    def present_value(query):
        return client.get("/calculator/", query).context["calculation"].today["pvfb"]

    added = present_value(FOUR | {"death_benefit": "spouse_pension"}) - present_value(FOUR)
    male, female = table(client, "exit-ages/", FOUR, "Spouse's pension")["Present value of future benefits"]
    assert male == pytest.approx(added, abs=0.5)
    assert 0 < female < male


def test_the_valuation_file_gives_the_pages_figures(client):
    page = client.get("/calculator/", FOUR | EXITS)
    result = actuarial.calculate(json.loads(content(client.get(link(page, "Valuation file")))))
    shown = dict(tables(page))[SIDE_BY_SIDE]["Projected Unit Credit"]
    assert figure(shown[0]) == round(result["schedule"][0]["puc_nc"])


def test_the_workbook_holds_unrounded_numbers(client):
    page = client.get("/calculator/", FIRST_STUDY | {"new_accrual": "3", "amendment_age": "40"})
    book = openpyxl.load_workbook(io.BytesIO(content(client.get(link(page, "Download Excel")))))
    costs = {row[0]: row[1] for row in book["Normal cost by age"].values}
    assert costs[30] == page.context["calculation"].today["aan_nc"]
    assert {"Inputs", "Commutation columns", "Normal cost at age 40"} <= set(book.sheetnames)


def _choices(name):
    return st.sampled_from([value for value, _label in CalculatorForm.base_fields[name].choices])


@st.composite
def queries(draw):
    entry = draw(st.sampled_from([10, 30, 54, 74]))
    retirement = entry + draw(st.integers(1, 6))
    ages = st.integers(entry, retirement)
    names = ["merit", "salary_basis", "salary_at_exit", "paid_as", "table", "pensioner_table", "death_benefit"]
    optional = {name: _choices(name) for name in names} | {
        "age": ages,
        "salary_age": ages,
        "salary": st.sampled_from([1, 10**13]),
        "interest": st.sampled_from([-10, 0, 50]),
        "age_shift": st.sampled_from([-15, 15]),
        "commuted_share": st.sampled_from([0, 100]),
        "past_salary_total": st.just(1000),
        "withdrawal_rates": st.sampled_from([0, 90]),
        "vesting_years": st.just(50),
        "new_accrual": st.just(0),
    }
    query = draw(st.fixed_dictionaries({}, optional=optional))
    amendment = {"amendment_age": entry} if "new_accrual" in query else {}
    return FOUR | {"entry_age": entry, "retirement_age": retirement} | query | amendment


@given(queries())
@settings(max_examples=25, deadline=None, derandomize=True, suppress_health_check=list(HealthCheck))
def test_extreme_inputs_give_a_result_or_an_error(client, query):
    cache.clear()  # The rate limit counts there.
    for page in RESULT_PAGES + DOWNLOADS:
        response = client.get(f"/calculator/{page}", query)
        assert response.status_code == 200
        if not response.streaming:
            assert not {"nan", "NaN", "inf", "Infinity", "None:"} & set(text(response).replace(",", " ").split())
