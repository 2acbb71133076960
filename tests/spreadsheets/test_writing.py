import io
from datetime import date

import openpyxl
import pandas as pd

from spreadsheets import limits
from spreadsheets.writing import AMOUNT, Column, Workbook, csv_chunks
from tests.spreadsheets.making import rows_of

AWKWARD = [
    "=1+1",
    "+62 21",
    "-x",
    "@SUM(A1)",
    "{=A1}",
    "'=1",
    "'007",
    'a,"b";c',
    "http://example.org",
    "<r>x</r>",
    "007",
]


def table(columns, rows):
    file = io.BytesIO()
    with Workbook(file) as book:
        book.add_table("A/B", columns, rows)
    return file


def test_csv_keeps_formulas_as_text_and_reads_back_unchanged():
    content = b"".join(csv_chunks([pd.DataFrame({"=name": AWKWARD, "amount": -1.5})]))
    assert not any(line.lstrip('"').startswith(tuple("=+-@")) for line in content.decode().splitlines())
    assert rows_of(content) == [["=name", "amount"], *([text, "-1.5"] for text in AWKWARD)]


def test_csv_numbers_keep_every_digit_and_can_be_read_in_one_way():
    content = b"".join(csv_chunks([pd.DataFrame({"a": [0.1 + 0.2, 25e9, 1.234, None], "b": 1})]))
    assert content == b"a,b\n0.30000000000000004,1\n25000000000,1\n1.2340,1\n,1\n"


def test_a_workbook_keeps_formulas_as_text():
    sheet = openpyxl.load_workbook(table([Column("Name")], ([text] for text in AWKWARD))).active
    assert [(cell.value, cell.data_type) for cell in sheet["A"][1:]] == [(text, "s") for text in AWKWARD]


def test_a_workbook_keeps_numbers_and_dates():
    file = table([Column("A", AMOUNT), Column("B"), Column("C")], [[0.1 + 0.2, date(1974, 3, 11), pd.NaT]])
    assert rows_of(file.getvalue())[1] == ["0.30000000000000004", "1974-03-11", ""]


def test_a_table_goes_on_in_further_sheets(monkeypatch):
    monkeypatch.setattr(limits, "EXCEL_ROWS", 3)
    book = openpyxl.load_workbook(table([Column("N")], ([number] for number in range(5))))
    assert {sheet.title: [cell.value for cell in sheet["A"]] for sheet in book} == {
        "A B": ["N", 0, 1],
        "A B (2)": ["N", 2, 3],
        "A B (3)": ["N", 4],
    }
