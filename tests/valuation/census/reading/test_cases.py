import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

from spreadsheets.census.preview import Preview
from tests.valuation.census.reading.helpers import members, opened, problems
from valuation.census.reading import Problem

FILES = Path(__file__).parents[3] / "cases" / "files"


def assert_is_the_clean_census(frame):
    clean = pd.read_csv(FILES / "clean.csv", dtype={"id": str}, parse_dates=["birth_date", "hire_date"])
    pd.testing.assert_frame_equal(frame[clean.columns].astype(clean.dtypes), clean, check_exact=True)


@pytest.mark.parametrize("path", [FILES / "clean.csv", *sorted(FILES.glob("same-*"))], ids=lambda path: path.name)
def test_the_same_census_however_it_is_saved(path):
    assert_is_the_clean_census(members(path))


def test_a_question_about_pay_names_its_option_and_is_settled_by_it():
    path = FILES / "ask-monthly-or-annual.csv"
    (problem,) = problems(path)
    assert "--pay monthly|annual" in problem.message()
    preview = Preview.model_validate_json(opened(path).preview.model_dump_json())
    (question,) = preview.questions
    assert question.labels("id") == [("monthly", "Bulanan"), ("annual", "Tahunan")]
    assert "--pay" not in question.text()
    assert_is_the_clean_census(members(path, **question.answer(preview.mapping, "monthly").model_dump()))


def test_a_question_about_dates_names_its_option_and_is_settled_by_it():
    path = FILES / "ask-day-or-month.csv"
    (problem,) = problems(path)
    assert "--dates dmy|mdy" in problem.message("id")
    births = [str(members(path, dates=order).birth_date[0].date()) for order in ("dmy", "mdy")]
    assert births == ["1974-03-12", "1974-12-03"]


def test_every_problem_is_reported_at_once():
    found = problems(FILES / "problems.csv")
    assert [(problem.row, problem.column, problem.value, problem.code) for problem in found] == [
        (3, "id", "000001", "id_repeated"),
        (4, "birth_date", "1990-02-30", "not_a_date"),
        (5, "hire_date", "1991-01-01", "hire_before_birth"),
        (6, "hire_date", "2026-03-01", "after_valuation_date"),
        (7, "annual_salary", "-48000000", "negative_amount"),
        (8, "sex", "x", "word_unknown"),
        (9, "annual_pension", None, "missing_for_inactive"),
        (10, "id", "1.98503E+17", "id_rounded"),
    ]
    for problem in found:
        stored = Problem.from_json(problem.to_json())
        assert stored.message() == problem.message()
        assert stored.cause("id") != stored.cause("en")


def test_the_preview_says_how_each_column_was_understood():
    preview = opened(FILES / "same-excel-indonesia.csv").preview
    columns = {column.heading: column for column in preview.columns}
    assert (preview.members, preview.ready) == (14, True)
    assert columns["L/P"].words == {"P": "female", "L": "male"}
    assert columns["Tanggal Lahir"].samples[0] == ("11/03/1974", "1974-03-11")
    assert columns["Gaji per Bulan"].fields == ["annual_salary"]
    assert columns["Gaji per Bulan"].samples[0] == ("Rp 3.245.000,00", "38940000")
    assert [note.code for note in columns["Gaji per Bulan"].notes] == ["read_comma", "read_monthly"]
    assert [note.message() for note in preview.notes[1:]] == [
        "The text was read as cp1252. If names look wrong, save the file as UTF-8.",
        "Row 20, value “Jumlah Rp 89.103.000,00”: Skipped as a total.",
        "Blank rows skipped: 1 (at 11).",
    ]


def test_the_reader_needs_no_django():
    script = "import sys, valuation.census.reading; sys.exit('django' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], cwd=FILES.parents[2], check=False).returncode == 0
