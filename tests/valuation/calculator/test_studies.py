import csv
import json
import re
from pathlib import Path

import pytest

import actuarial
from tests.valuation.calculator.reading import content, figure, link, tables, text
from valuation.calculator.calculation import Calculation
from valuation.calculator.studies.catalogue import STUDIES

PUBLISHED = Path(__file__).parents[2] / "cases" / "published"
NAMES = sorted(path.stem for path in PUBLISHED.glob("*.csv") if not path.stem.startswith("ias19"))
WORDS = {
    "benefit": "Benefit at retirement",
    "salary": "Salary",
    "pvfb": "Present value of future benefits",
    "working_annuity": "Working annuity",
    "nc": "Normal cost",
    "al": "Actuarial liability",
    "accumulated_nc": "Accumulated normal cost",
    "lump_sum": "Lump sum",
}
METHODS = {"aan": "AAN, entry value", "aan_whole": "AAN, whole benefit", "ean": "EAN, level amount"}


def label(name, quantity):
    if quantity in WORDS:
        return WORDS[quantity]
    kind = next(kind for kind in ("accumulated_nc", "lump_sum", "nc", "al") if kind in quantity)
    method = quantity.replace(kind, "").strip("._")
    if name.endswith("own-formulas"):
        return f"{WORDS[kind]} (the study's {method.upper()})"
    return f"{WORDS[kind]} ({METHODS.get(method, method.upper())})"


def section(client, name):
    page = client.get(f"/studies/{'-'.join(name.split('-')[:2])}/").content.decode()
    return re.search(rf'id="{name}">(.*?)</section>', page, re.S)[1]


@pytest.mark.parametrize("name", NAMES)
def test_the_page_shows_every_printed_figure_and_agrees_with_it(client, name):
    shown = dict(tables(section(client, name)))
    rows = list(csv.DictReader((PUBLISHED / f"{name}.csv").read_text().splitlines()))
    one_exit = len({row["retirement_age"] for row in rows}) == 1
    for row in rows:
        title, age = label(name, row["quantity"]), row["age"]
        if title in shown:
            cells = shown[title][age if one_exit else f"{age}, exit at {row['retirement_age']}"]
        else:
            cells = shown["Key figures"][f"{title} at age {age}" if age else title]
        printed, computed, difference = map(figure, cells[:3])
        assert printed == float(row["published"])
        assert abs(computed - printed) <= printed * float(row["relative_tolerance"]) + 0.0001
        assert difference == pytest.approx(computed - printed, abs=0.011)


@pytest.mark.parametrize("case", [case for study in STUDIES.values() for case in study.cases], ids=lambda c: c.name)
def test_the_forms_inputs_are_the_published_file(case):
    published = json.loads((PUBLISHED / f"{case.name}.json").read_text())
    if case.amendment == "future_service":
        published["plan"]["benefits"][0]["attribution"] = "formula"  # which none of the study's figures depends on
    assert Calculation(case.inputs, case.amendment).result["schedule"] == actuarial.calculate(published)["schedule"]


@pytest.mark.parametrize("slug", STUDIES)
def test_both_readings_open_in_the_calculator(client, slug):
    page = client.get(f"/studies/{slug}/")
    assert str(STUDIES[slug].conclusion) in text(page)
    usual = next(rows for _title, rows in tables(page) if "Present value of future benefits" in rows)
    links = ("Open in the calculator", "Open usual practice in the calculator")
    for name, shown in zip(links, usual["Present value of future benefits"], strict=False):
        assert round(client.get(link(page, name)).context["calculation"].today["pvfb"]) == figure(shown)


def test_hukamas_usual_annuity_is_less_the_monthly_adjustment():
    study = STUDIES["hukama-2025"]
    assert Calculation(study.usual_inputs(study.cases[0])).retirement.worth == pytest.approx(9.2544, abs=0.00005)


def test_hukamas_formulas_follow_changed_inputs(client):
    def costs(**query):
        return dict(tables(client.get("/studies/hukama-2025/", query)))["By the study's own formulas"]

    assert figure(costs()["32"][0]) == pytest.approx(166_050.01, rel=0.003)
    assert figure(costs(salary="2.815.200")["32"][0]) == pytest.approx(2 * figure(costs()["32"][0]), abs=0.02)
    assert list(costs(entry_age=40, age=41, retirement_age=45)) == ["40", "41", "42", "43", "44"]


@pytest.mark.parametrize(
    "typed", [{"entry_age": "29"}, {"retirement_age": "59"}, {"age": "58"}, {"annuity_factor": ""}]
)
def test_hukamas_inputs_stay_within_the_service_table(client, typed):
    response = client.get("/studies/hukama-2025/", typed)
    assert list(response.context["form"].errors) == list(typed)
    assert "own" not in response.context


def test_a_studys_valuation_file_downloads(client):
    result = client.get(link(client.get("/studies/auliya-2025/"), "Open in the calculator"))
    document = json.loads(content(client.get(link(result, "Valuation file"))))
    assert actuarial.calculate(document)["benefit"] == pytest.approx(800_948_936.414, rel=1e-6)
