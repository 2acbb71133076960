"""Columns and rows that could be taken for something else."""

import pytest

from tests.spreadsheets.making import workbook
from tests.valuation.census.reading.helpers import AYU, BUDI, CITRA, HEADER, column, faults, notes, questions, text


def beside(heading, *cells):
    rows = zip((HEADER, AYU, BUDI, CITRA), (heading, *cells), strict=True)
    return text(*(f"{cell};{row}" for row, cell in rows))


@pytest.mark.parametrize("heading", ["Status Karyawan", "Jenis Peserta", "Keterangan", "Kelompok"])
def test_a_pensioner_with_a_last_salary_is_not_active_for_having_been_permanent(heading):
    content = text(
        f"{HEADER};{heading}",
        "001;Ayu;P;21/03/1974;15/08/1994;Kontrak;3.000.000;;Aktif",
        "002;Budi;L;18/12/1959;25/10/1981;Tetap;5.000.000;2.000.000;Pensiun",
    )
    assert column(content, "status") == ["active", "pensioner"]


def test_kinds_of_contract_are_no_rival_to_the_status():
    assert column(beside("Status Karyawan", "Tetap", "Kontrak", "Tetap"), "status") == ["active", "active", "survivor"]


@pytest.mark.parametrize(
    "extra", [("Gaji Bersih", "2.500.000", "4.100.000", ""), ("Gaji per tahun", "36.000.000", "60.000.000", "")]
)
def test_net_pay_and_the_same_pay_by_the_year_leave_nothing_to_ask(extra):
    assert column(beside(*extra), "annual_salary") == [36e6, 60e6, None]


def test_a_year_of_thirteen_months_is_a_question():
    assert list(questions(beside("Gaji per tahun", "39.000.000", "65.000.000", ""))) == ["columns.annual_salary"]


@pytest.mark.parametrize(
    ("title", "asked"),
    [
        ("(dalam rupiah per bulan)", []),
        ("Dalam rupiah, per bulan Desember 2025", ["pay"]),
        ("Laporan Bulanan", ["pay"]),
    ],
)
def test_a_title_gives_the_period_only_where_it_speaks_of_the_amounts(title, asked):
    content = text(title, HEADER.replace(" per bulan", ""), AYU, BUDI)
    assert list(questions(content)) == asked
    assert column(content, "annual_salary", pay="annual")[0] == (3e6 if asked else 36e6)


def test_a_sheet_of_widows_takes_the_meaning_of_p_from_the_other_sheets():
    header, *actives, widow = (line.split(";") for line in (HEADER, AYU, BUDI, CITRA))
    content = workbook(Aktif=[header, *actives], Janda=[header, widow])
    assert column(content, "sex", sheet="*") == ["female", "male", "female"]


def test_a_code_beside_its_word_must_agree_with_it():
    assert column(text(HEADER, AYU.replace(";P;", ";P (Pria);")), "sex") == ["male"]
    assert faults(text(HEADER, BUDI.replace(";L;", ";L (Wanita);"))) == [(2, "word_unknown")]


@pytest.mark.parametrize("footer", ["L;Laki-laki", "Tunda;1", "Dicetak;;31/12/2025"])
def test_legends_counts_and_stamps_are_no_members(footer):
    header = "NIP;JK;Tgl Lahir;Tgl Masuk;Gaji per bulan"
    assert column(text(header, "002;L;18/12/1969;25/10/2001;5.000.000", "", footer), "id") == ["002"]


def test_sheets_with_the_same_columns_take_their_status_from_their_names():
    header = ["NIP", "JK", "Tgl Lahir", "Tgl Masuk", "Gaji per bulan", "Pensiun per bulan"]
    active = [header, ["1", "L", "18/12/1969", "25/10/2001", 5_000_000]]
    retired = [header, ["2", "L", "18/12/1959", "25/10/1981", 5_000_000, 2_000_000]]
    assert column(workbook(Aktif=active, Pensiunan=retired), "status", sheet="*") == ["active", "pensioner"]
    assert column(workbook(Pensiun=active), "status") == ["active"]


def test_a_past_salary_of_zero_is_pointed_out():
    assert (None, "read_no_past_pay") in notes(beside("Akumulasi PhDP", "0", "90.000.000", ""))
    assert (None, "read_no_past_pay") not in notes(beside("Akumulasi PhDP", "", "90.000.000", ""))


def test_what_statistical_packages_write_for_dates_and_blanks():
    content = text(HEADER, BUDI.replace("18/12/1969", "18DEC1969:00:00:00") + ".")
    assert (column(content, "birth_date"), column(content, "annual_pension")) == (["1969-12-18"], [None])
