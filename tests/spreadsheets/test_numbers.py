import numpy as np
import pytest

from spreadsheets.cells import Cells
from spreadsheets.numbers import DecimalEvidence, parse_number, parse_numbers
from spreadsheets.problems import FileError


@pytest.mark.parametrize(
    "text",
    [
        "3500000",
        "Rp 3.500.000,00",
        "Rp3.500.000,-",
        "Rp. 3.500.000",
        "RP 3,500,000",
        "3,500,000.00",
        "IDR\u00a03\u00a0500\u00a0000",
        "3\u202f500\u202f000,00",
        "3'500'000",
        "3.500.000 IDR",
        "3500000,0",
        "3,5 jt",
        "3.5E+06",
        "+3500000",
        "３５０００００",
    ],
)
def test_spellings_of_one_amount(text):
    assert parse_number(text) == 3_500_000


@pytest.mark.parametrize("text", ["-1250,5", "(1.250,50)", "1.250,50-", "−1,250.50", "-Rp 1.250,50", "Rp -1.250,50"])
def test_negative_amounts(text):
    assert parse_number(text) == -1250.5


@pytest.mark.parametrize(
    "text", ["", "abc", "1.2.3", "3.50.000", "1,234,56", "5%", "inf", "nan", "1e999", "3 5", "35¹", "\ud800"]
)
def test_what_is_not_a_number(text):
    with pytest.raises(FileError, match="not a number"):
        parse_number(text)


def test_an_ambiguous_number_is_refused():
    assert parse_number("4,5") == 4.5
    assert parse_number("Rp 750.000") == 750_000
    with pytest.raises(FileError, match="two ways"):
        parse_number("1.234")


def test_a_column_is_settled_by_any_of_its_cells():
    evidence = DecimalEvidence().add(Cells.of(["750.000", "", "-"]))
    assert (evidence.decimal, evidence.ambiguous) == (None, "750.000")
    assert evidence.add(Cells.of(["1.250.000"])).decimal == "comma"


def test_real_numbers_ignore_the_convention_of_typed_ones():
    values, bad = parse_numbers(Cells.of(["1.234", "1.234", "Rp -", "x"], [True, False, False, False]), "comma")
    np.testing.assert_array_equal(values, [1.234, 1234, np.nan, np.nan])
    assert bad.tolist() == [False, False, False, True]
