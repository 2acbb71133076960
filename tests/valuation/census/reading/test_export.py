import io

import numpy as np
import openpyxl
import pandas as pd
import pytest

from spreadsheets import limits
from spreadsheets.census.export import census_csv, write_census, write_problems, write_template
from spreadsheets.census.fields import FIELDS
from tests.valuation.census.reading.helpers import AYU, BUDI, HEADER, faults, members, opened, problems, text

CENSUS = pd.DataFrame(
    {
        "id": ["007", "198503152009011001", "=1+1", "Jumlah", "-5", "1E5"],
        "name": ["@SUM(A1)", 'Budi, S.E.; "B"', "'Aini'", "Total", "", "NULL"],
        "sex": ["male", "female"] * 3,
        "birth_date": pd.to_datetime(
            ["1974-03-11", "1985-01-02", "1915-01-01", "1960-02-29", "1950-05-05", "1970-12-01"]
        ),
        "hire_date": pd.to_datetime(["1994-08-10", "2009-01-01", None, None, None, None]),
        "status": ["active", "active", "pensioner", "deferred", "disabled", "survivor"],
        "annual_salary": [38_940_000.1 / 3, 25e9, np.nan, np.nan, np.nan, np.nan],
        "annual_pension": [np.nan, np.nan, 1.234, 12.345, 0, 750],
        "group": ["+62", "Pusat", "", "", "-", "Né"],
        "past_salary_total": [1e12, *[np.nan] * 5],
        "contributions": np.nan,
        "exit_date": pd.to_datetime([None, "2025-06-07", "2024-01-02", "2026-02-01", "2025-01-01", None]),
        "exit_reason": ["", "withdrawal", "death", "retirement", "disability", ""],
    }
)


def written(write, *arguments):
    file = io.BytesIO()
    write(file, *arguments)
    return file.getvalue()


def assert_reads_back(content):
    pd.testing.assert_frame_equal(members(content).astype(CENSUS.dtypes), CENSUS, check_exact=True)


def test_a_csv_export_imports_again_unchanged():
    assert_reads_back(b"".join(census_csv([CENSUS[:2], CENSUS[2:]])))


@pytest.mark.parametrize("language", ["en", "id"])
def test_a_workbook_export_imports_again_unchanged(language):
    assert_reads_back(written(write_census, [CENSUS[:2], CENSUS[2:]], language))


def test_an_export_split_over_sheets_imports_as_one(monkeypatch):
    monkeypatch.setattr(limits, "EXCEL_ROWS", 3)
    content = written(write_census, [CENSUS])
    assert len(opened(content).preview.sheets) == 3
    assert_reads_back(content)


@pytest.mark.parametrize("language", ["en", "id"])
def test_the_template_imports_once_it_is_filled(language):
    content = written(write_template, language)
    assert faults(content) == [(None, "no_members")]
    book = openpyxl.load_workbook(io.BytesIO(content))
    assert book.active.column_dimensions["A"].number_format == "@"
    book.active.append(["007", "Ayu", "Perempuan", "21/03/1974", "15/08/1994", None, 36_000_000])
    filled = opened(written(book.save))
    assert [field for column in filled.preview.columns for field in column.fields] == list(FIELDS)
    assert filled.frame().annual_salary.tolist() == [36_000_000]


def test_problems_as_a_workbook():
    found = problems(text(HEADER, AYU, BUDI.replace("5.000.000", "=A1")))
    sheet = openpyxl.load_workbook(io.BytesIO(written(write_problems, found, "id"))).active
    assert list(sheet.values) == [
        ("Baris", "Kolom", "Nilai", "Penyebab"),
        (3, "Gaji per bulan", "=A1", "Ini bukan angka."),
    ]
    assert sheet["C2"].data_type == "s"
