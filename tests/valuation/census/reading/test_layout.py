"""Sheets, headers, and the rows that are not members."""

import pytest

from spreadsheets import limits
from spreadsheets.formats import encodings
from spreadsheets.problems import FileError
from tests.spreadsheets.making import workbook
from tests.valuation.census.reading.helpers import (
    AYU,
    BUDI,
    CITRA,
    HEADER,
    column,
    faults,
    members,
    notes,
    opened,
    problems,
    questions,
    text,
)

CLEAN = text(HEADER, AYU, BUDI, CITRA)


def cells(*lines):
    return [line.split(";") for line in lines]


@pytest.mark.parametrize(
    "header",
    [
        ["DAPEN CONTOH", "Tanggal cetak:;05/01/2026", "Status:;Semua;Unit:;Pusat;NIP:;Semua;Nama:;Semua", "", HEADER],
        ["NIP;Nama;JK;Tanggal;;Status;Jumlah per bulan;", ";;;Lahir;Masuk;;Gaji;Pensiun"],
        [";;Jenis;Tanggal;Tanggal;;Gaji;Pensiun", "NIP;Nama;Kelamin;Lahir;Masuk;Status;per bulan;per bulan"],
        ["NIP;Nama;JK;Tgl Lahir;Tgl Masuk;Status;Gaji;Pensiun", ";;(L/P);dd/mm/yyyy;dd/mm/yyyy;;Rp/bulan;Rp/bulan"],
        [";;;;;;Per bulan;", "NIP;Nama;JK;Tgl Lahir;Tgl Masuk;Status;Gaji;Pensiun"],
        [HEADER, "(1);(2);(3);(4);(5);(6);(7);(8)"],
        [HEADER, "1;2;3;4;5;6;7;8"],
        [HEADER, "Employee ID;Name;Sex;Date of birth;Hire date;Status;Monthly salary;Monthly pension"],
        ['NIP;Nama;JK;"Tgl\nLahir";Tgl Masuk;Status;"Gaji\nper bulan";Pensiun per bulan'],
    ],
)
def test_shapes_of_header(header):
    assert members(text(*header, AYU, BUDI, CITRA)).equals(members(CLEAN))


def test_a_title_says_nothing_of_the_period_of_pay():
    assert "pay" in questions(text(";;;LAPORAN TAHUNAN", HEADER.replace(" per bulan", ""), AYU, BUDI))


def test_the_spouse_s_columns_are_not_the_member_s():
    content = text(
        "NIP;Pasangan;;Peserta;;Pensiun bulanan;Status",
        ";JK;Tgl Lahir;JK;Tgl Lahir;;",
        "1;P;21/03/1954;L;18/12/1949;900000;Pensiun",
    )
    assert (column(content, "sex"), column(content, "birth_date")) == (["male"], ["1949-12-18"])


@pytest.mark.parametrize("parts", [("2024", "2025"), ("Pokok", "Total")])
def test_the_first_column_under_a_merged_heading_is_not_taken_for_the_whole(parts):
    content = text("NIP;JK;DOB;TMK;Gaji bulanan;", ";;;;" + ";".join(parts), "1;L;21/03/1974;15/08/1994;300;310")
    assert questions(content) == {"columns.annual_salary": [f"Gaji bulanan {part}" for part in parts]}


def test_dates_and_names_in_several_columns():
    header = ["NIP;First name;Last name;JK;Tanggal Lahir;;;Tgl Masuk;Gaji bulanan", ";;;;Tgl;Bln;Thn;;"]
    content = text(*header, "1;Ayu;Lestari;W;3;4;1974;1994-08-15;3000000")
    assert (column(content, "name"), column(content, "birth_date")) == (["Ayu Lestari"], ["1974-04-03"])


@pytest.mark.parametrize(
    ("line", "code"),
    [
        (";Sub Total;;;;;8.000.000;", "skipped_total"),
        ("JUMLAH;2;;;;Aktif;8.000.000;", "skipped_total"),
        ("2;Total peserta;;;;;8.000.000;", "skipped_total"),
        (";Aktif;;;;;8.000.000;", "skipped_total"),
        ("Laki-laki;1;;;;;5.000.000;", "skipped_total"),
        ("05/01/2026", "skipped_text"),
        (HEADER, "skipped_header"),
        ("Divisi Keuangan", "skipped_text"),
        ("*) belum diaudit; lihat lampiran; hal. 2", "skipped_text"),
        ("Mengetahui,;;;Jakarta, 31 Desember 2025;;;;", "skipped_text"),
        ("NIP. 196501011990031001;;;;;;;", "skipped_text"),
        ("Dicetak:;;;05/01/2026;;;;", "skipped_text"),
        ("Halaman 1 dari 2", "skipped_text"),
        ("---;---;---;---;---;---;---;---", "skipped_blank"),
        (";;;;;;0;Rp -", "skipped_blank"),
    ],
)
def test_rows_that_are_skipped_and_reported(line, code):
    content = text(HEADER, AYU, BUDI, line, CITRA)
    assert members(content).equals(members(CLEAN))
    assert [code for _, code in notes(content)] == [code]


@pytest.mark.parametrize(
    "line",
    [
        "004;;;;;;;",
        "004;Total Prakoso;L;;;;4.000.000;",
        ";Dedi;;;;;4.000.000;",
        ";Dedi;L;;;;;",
        "ABC;Dedi;x;kemarin;;;;",
        ";;;;;;250.000;",
        "004,Dedi,L,18/12/1969,25/10/2001,Aktif,5000000,",
    ],
)
def test_a_damaged_member_is_an_error_and_never_skipped(line):
    content = text(HEADER, AYU, line, BUDI, CITRA)
    assert {row for row, _ in faults(content)} == {3}
    assert members(content, skip_rows=[3]).equals(members(CLEAN))


def test_a_total_without_a_label_below_the_members():
    assert notes(text(HEADER, AYU, BUDI, ";;;;;;8.000.000;")) == [(4, "skipped_total")]


@pytest.mark.parametrize("salary", ["3,000,000", "3000000,50"])
def test_an_unquoted_separator_does_not_shift_amounts(salary):
    header, row = "id,sex,birth_date,hire_date,annual_salary,annual_pension", "{},male,1974-03-21,1994-08-15,{},"
    content = text(header, row.format(1, 5), row.format(2, salary), row.format(3, 5))
    assert faults(content) == [(3, "row_too_wide")]


def test_a_file_that_was_cut_short_is_remarked_on():
    assert notes(text(HEADER, AYU, BUDI[:-5])) == [(3, "row_cut_short")]


def test_a_csv_file_saved_in_one_column():
    lines = [line.replace(";", ",") for line in (HEADER, AYU, BUDI, CITRA)]
    assert members(workbook(*([line] for line in lines))).equals(members(CLEAN))
    assert members(text(*(f'"{line}"' for line in lines))).equals(members(CLEAN))


def test_a_file_without_a_header_is_mapped_by_letters_and_loses_no_member():
    content = text(AYU, BUDI)
    assert {code for _, code in faults(content)} == {"column_missing"}
    columns = {"id": ["[A]"], "sex": ["[C]"], "birth_date": ["[D]"], "hire_date": ["[E]"], "annual_salary": ["[G]"]}
    assert column(content, "id", columns=columns, pay="monthly") == ["001", "002"]


def test_a_second_table_with_other_columns_is_an_error_and_hides_nothing():
    first = ["NIP;Nama;JK;Tanggal;;Status;Gaji per bulan", ";;;Lahir;Masuk", AYU, BUDI]
    second = ["NIP;Nama;JK;Tgl Lahir;Tgl Masuk;Status;Pensiun per tahun", "003;Citra;P;16/01/1952;;Janda;1.000.000"]
    assert opened(text(*first, *second)).preview.members == 4
    assert faults(text(*first, *second)) == [(5, "other_header")]


def test_members_above_the_header_are_pointed_out():
    assert (1, "members_above") in notes(text(AYU, HEADER, BUDI))


def test_a_header_alone_is_no_census():
    assert faults(text(HEADER)) == [(None, "no_members")]


def test_section_titles_give_the_status_where_no_column_does():
    lines = [
        "A. PESERTA AKTIF",
        "1;L;18/12/1969;25/10/2001;5000000",
        "B. Pensiunan",
        "2;L;18/12/1949;25/10/1971;900000",
    ]
    frame = members(text("NIP;JK;Tgl Lahir;TMK;Gaji / Pensiun per bulan", *lines)).fillna(
        {"annual_salary": 0, "annual_pension": 0}
    )
    assert frame[["status", "annual_salary", "annual_pension"]].to_numpy().tolist() == [
        ["active", 60_000_000, 0],
        ["pensioner", 0, 10_800_000],
    ]


def test_several_sheets_with_members_are_a_question():
    widows = cells("No Peserta;L/P;Tanggal lahir;Manfaat bulanan", "003;P;16/01/1952;1.000.000")
    content = workbook(Catatan=[["Data 2025"]], Aktif=cells(HEADER, AYU, BUDI), Janda=widows)
    assert questions(content) == {"sheet": ["Aktif", "Janda", "*"]}
    assert column(content, "id", sheet="aktif") == ["001", "002"]
    assert column(content, "status", sheet="*") == ["active", "active", "survivor"]
    assert faults(content, sheet="Lain") == [(None, "sheet_unknown")]


def test_problems_name_their_sheet_where_several_are_read():
    (problem,) = problems(workbook(A=cells(HEADER, AYU, BUDI), B=cells(HEADER, BUDI)), sheet="*")
    assert (
        problem.message()
        == "Sheet “B”, row 2, column “NIP”, value “002”: This id is already used in row 3 of sheet “A”."
    )


def test_a_hidden_sheet_gives_way_and_is_named():
    content = workbook(Baru=cells(HEADER, BUDI), Lama=cells(HEADER, AYU, BUDI), hidden=["Lama"])
    assert opened(content).preview.notes[0].message() == "Sheets read: Baru. Not read: Lama."


@pytest.fixture
def many(monkeypatch):
    monkeypatch.setattr(encodings.Text.pieces, "__defaults__", (10_000,))
    return [f"{number};Ayu;P;01/03/1974;01/08/1994;Aktif;750.000;" for number in range(10, 1010)]


def test_the_last_row_settles_the_conventions_of_the_first(many):
    census_file, shares = opened(text(HEADER, *many, "9;Budi;W;12/18/1969;10/25/2001;Aktif;5.000.000;")), []
    batches = list(census_file.batches(shares.append))
    assert len(batches) > 3
    assert (shares[-1], shares) == (1, sorted(shares))
    assert batches[0].loc[2, ["sex", "annual_salary"]].tolist() == ["male", 9_000_000]
    assert batches[0].birth_date[2].month == 1


def test_an_id_repeated_in_a_later_batch_is_never_handed_on(many):
    ids = []
    with pytest.raises(FileError, match=r"Row 1003.*already used in row 3"):
        for frame in opened(text(HEADER, BUDI, *many, many[0])).batches():
            ids += frame.id.tolist()
    assert 0 < len(ids) == len(set(ids))


def test_a_missing_column_is_one_problem_and_the_list_has_an_end(many, monkeypatch):
    assert faults(text(HEADER, BUDI, *many), columns={"hire_date": []}) == [(None, "column_missing")]
    monkeypatch.setattr(limits, "PROBLEMS", 2)
    assert faults(text(HEADER, *[BUDI] * 9)) == [(3, "id_repeated"), (4, "id_repeated"), (None, "too_many_problems")]
