"""`purna calculate` and `purna value`."""

import json
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

import actuarial
from purna.cli import COMMANDS, main
from tests.actuarial import cases

PERSON = cases.CASES / "published/izzati-2022.json"
FUND = cases.CASES / "plans/pension-fund.json"
CENSUS = cases.CASES / "plans/census.csv"
FILES = cases.CASES / "files"


def purna(*arguments, language="en", **options):
    return CliRunner().invoke(main, list(map(str, arguments)), env={"PURNA_LANGUAGE": language}, **options)


def test_help_lists_every_command_and_gives_examples():
    assert all(name in purna("--help").stdout for name in COMMANDS)
    assert all(
        f"purna {name} " in purna(name, "--help").stdout.split("Examples:")[1] for name in ("calculate", "value")
    )


@pytest.mark.parametrize("arguments", [["calculate", PERSON], ["value", FUND, CENSUS]])
def test_they_run_without_django(arguments):
    command = [sys.executable, "-X", "importtime", "-m", "purna", *arguments]
    imported = subprocess.run(command, cwd=cases.CASES.parent.parent, capture_output=True, text=True, check=True).stderr
    assert " actuarial\n" in imported
    assert " django\n" not in imported and " celery\n" not in imported


def test_calculate_prints_what_python_gives():
    result = purna("calculate", "-", "--json", input=PERSON.read_bytes())
    assert json.loads(result.stdout) == actuarial.calculate(cases.document("izzati-2022"))


@pytest.mark.parametrize(
    ("arguments", "language", "expected"),
    [
        ([], "en", ["1,391,599", "209,695,024", "Normal cost by age"]),
        ([], "id", ["1.391.599", "Iuran normal menurut usia"]),
        (["--language", "id"], "en", ["209.695.024"]),
    ],
)
def test_calculate_on_screen(arguments, language, expected):
    shown = purna("calculate", PERSON, *arguments, language=language).stdout
    assert all(text in shown for text in expected)
    assert "…" not in shown


@pytest.mark.parametrize("plan", cases.PLANS)
def test_value_writes_results_and_cash_flows(plan, tmp_path):
    out, flows = tmp_path / "results.csv", tmp_path / "flows.csv"
    result = purna("value", cases.CASES / f"plans/{plan}.json", CENSUS, "--out", out, "--cash-flows", flows, "--json")
    expected = actuarial.value(cases.document(plan), cases.census())
    written = pd.read_csv(out, dtype=str).astype(expected.dtypes)
    pd.testing.assert_frame_equal(written, expected, check_exact=True)

    summary, payments = json.loads(result.stdout), pd.read_csv(flows)
    assert (summary["members"], summary["exited"]) == (60, 0)
    assert list(payments) == ["time", "payments", "accrued_payments"] and (np.diff(payments["time"]) > 0).all()
    factors = actuarial.discount(cases.document(plan)["assumptions"]["interest"], payments["time"])
    assert payments["payments"] @ factors == pytest.approx(summary["totals"]["pvfb"])
    assert payments["accrued_payments"] @ factors == pytest.approx(written["puc_al"].sum())
    assert sorted(path.name for path in tmp_path.iterdir()) == ["flows.csv", "results.csv"]


def test_value_on_screen():
    result = purna("value", FUND, CENSUS)
    expected = pd.read_csv(cases.CASES / "plans/pension-fund.expected.csv")
    assert f"{expected['ean_al'].sum():,.0f}" in result.stdout
    assert result.stdout.index("future service *") < result.stdout.index("entry value")
    assert "Funding ratio" in result.stdout
    assert "Warning: plan.benefits[0].attribution" in result.stderr


@pytest.mark.parametrize("path", sorted(FILES.glob("same-*")), ids=lambda path: path.name)
def test_a_census_as_people_save_it(path):
    totals = [json.loads(purna("value", FUND, file, "--json").stdout)["totals"] for file in (path, FILES / "clean.csv")]
    assert totals[0] == totals[1]


@pytest.mark.parametrize(
    ("name", "answer"),
    [("ask-day-or-month.csv", ["--dates", "dmy"]), ("ask-monthly-or-annual.csv", ["--pay", "monthly"])],
)
def test_an_ambiguous_census_names_its_option(name, answer):
    asked = purna("value", FUND, FILES / name)
    assert asked.exit_code == 2 and answer[0] in asked.stderr
    assert purna("value", FUND, FILES / name, *answer).exit_code == 0


def test_a_bad_census_leaves_earlier_results_alone(tmp_path):
    out = tmp_path / "results.csv"
    out.write_text("earlier")
    result = purna("value", FUND, FILES / "problems.csv", "--out", out, "--cash-flows", tmp_path / "flows.csv")
    assert (result.exit_code, result.stdout) == (2, "")
    assert all(f"Row {row}," in result.stderr for row in range(3, 11))
    assert list(tmp_path.iterdir()) == [out] and out.read_text() == "earlier"


@pytest.mark.parametrize(("language", "cause"), [("en", "Rates are fractions"), ("id", "sebagai pecahan")])
def test_a_bad_file_names_its_key(language, cause):
    result = purna("value", "-", CENSUS, input=json.dumps(cases.plain_file(interest=8)), language=language)
    assert result.exit_code == 2
    assert "assumptions.interest (8)" in result.stderr and cause in result.stderr


def test_outputs_that_cannot_be_used(tmp_path):
    census = tmp_path / "census.csv"
    census.write_bytes(CENSUS.read_bytes())
    for out, cause in ((census, "is named twice"), (tmp_path / "no/results.csv", "can't be written")):
        result = purna("value", FUND, census, "--out", out)
        assert result.exit_code == 2 and cause in result.stderr
    assert census.read_bytes() == CENSUS.read_bytes()
