"""A random census, written in random conventions, reads back equal. Each seed is one file."""

import csv
import html
import io
import random
from datetime import date, timedelta

import pandas as pd
import pytest

from spreadsheets.problems import FileError
from tests.spreadsheets.making import opendocument, workbook
from tests.valuation.census.reading.helpers import CENSUS_DATE, members, opened

BULAN = "Januari Februari Maret April Mei Juni Juli Agustus September Oktober November Desember"
HEADINGS = {
    "id": ["NIP", "NPK", "No. Peserta", "Employee ID", "nik"],
    "name": ["Nama", "Name", "NAMA LENGKAP"],
    "sex": ["Jenis Kelamin", "JK", "Gender"],
    "birth_date": ["Tgl Lahir", "DOB", "Tanggal\u00a0Lahir", "tgllhr"],
    "hire_date": ["tmk", "Tanggal Masuk", "Join date"],
    "status": ["Status", "Status Peserta"],
    "annual_salary": ["PhDP", "gapok", "Gaji Pokok", "Salary"],
    "annual_pension": ["Manfaat Pensiun", "Pension"],
}
SEXES = [("L", "P"), ("P", "W"), ("M", "F"), ("1", "2"), ("Pria", "Wanita"), ("laki-laki", "perempuan")]
STATUSES = {
    "active": ["Aktif", "ACTIVE"],
    "deferred": ["Tunda", "Pensiun ditunda"],
    "pensioner": ["Pensiun", "Retired"],
    "disabled": ["Cacat", "Disabled"],
    "survivor": ["Janda", "Duda"],
}
SWAP_MARKS = str.maketrans(",.", ".,")
AMOUNTS = {
    "point": [str, "{:,}".format, "{:,.2f}".format, "IDR {:,}".format, "{:.2f}".format],
    "comma": [
        lambda amount: f"Rp {amount:,.2f}".translate(SWAP_MARKS),
        lambda amount: f"Rp{amount:,}".translate(SWAP_MARKS) + ",-",
        lambda amount: f"{amount:,}".translate(SWAP_MARKS),
        lambda amount: f"{amount:,}".replace(",", "\u00a0"),
    ],
}
DATES = {
    "dmy": ["%d/%m/%Y", "%d-%m-%y", "%d.%m.%Y", "%d%m%Y", "%d/%m/%Y 00:00"],
    "mdy": ["%m/%d/%Y", "%m/%d/%y", "%m-%d-%Y 12:00:00 AM"],
    "any": ["%Y-%m-%d", "%Y%m%d", "%d-%b-%y", "%B %d, %Y", "%d BULAN %Y", "serial"],
}


def random_census(chance):
    def member(number):
        status = chance.choice(["active", "active", *STATUSES])
        birth = date(1940, 1, 1) + timedelta(chance.randrange(65 * 365))
        hire = CENSUS_DATE - timedelta(chance.randrange((CENSUS_DATE - birth).days - 18 * 365))
        pay = 12_000 * chance.randrange(200, 40_000)
        return {
            "id": chance.choice([f"{number:06}", f"{birth:%Y%m%d}2009011{number:03}", f"K-{number}"]),
            "name": chance.choice(["Né", "Ma'ruf", "Budi, S.E.", 'Ayu "A"; B', "Total"]),
            "sex": chance.choice(["male", "female"]),
            "birth_date": birth,
            "hire_date": hire if status == "active" else None,
            "status": status,
            "annual_salary": pay if status == "active" else None,
            "annual_pension": None if status == "active" else pay,
        }

    return [member(number) for number in range(1, chance.choice([2, 3, 6, 30, 150]))]


def date_writer(chance, order, *, native, from_1904):
    pattern, share = chance.choice(DATES[order] + DATES["any"]), chance.choice([0, 0.5, 1]) * native

    def write(day):
        if chance.random() < share:
            return day
        if pattern == "serial":
            return (day - (date(1904, 1, 1) if from_1904 else date(1899, 12, 30))).days
        return day.strftime(pattern).replace("BULAN", BULAN.split()[day.month - 1])

    return write


def random_file(chance, census):
    """The file, and the true answer to any question about it."""
    kind = chance.choices(["text", "xlsx", "ods", "html"], [16, 2, 1, 1])[0]
    native, from_1904 = kind in {"xlsx", "ods"}, kind == "xlsx" and chance.random() < 0.5
    order, decimal, pay = (chance.choice(pair) for pair in (["dmy", "mdy"], ["point", "comma"], ["monthly", "annual"]))
    male, female = chance.choice(SEXES)
    spell, months = chance.choice(AMOUNTS[decimal]), 12 if pay == "monthly" else 1
    writers = {
        "sex": {"male": male, "female": female}.get,
        "status": lambda status: chance.choice(STATUSES[status]),
        **{
            name: date_writer(chance, order, native=native, from_1904=from_1904) for name in ("birth_date", "hire_date")
        },
        **dict.fromkeys(
            ("annual_salary", "annual_pension"),
            lambda amount: amount // months if native and chance.random() < 0.5 else spell(amount // months),
        ),
    }
    period = chance.choice(["", *([" per Bulan", " (monthly)"] if pay == "monthly" else [" setahun", " p.a."])])
    names, blank = chance.sample(list(HEADINGS), len(HEADINGS)), chance.choice(["", "", "-", "NULL"])
    rows = [
        [blank if member[name] is None else writers.get(name, str)(member[name]) for name in names] for member in census
    ]
    header = [chance.choice(HEADINGS[name]) + period * name.startswith("annual") for name in names]
    for extra in chance.sample([[], [], header, ["Subtotal"]], chance.randrange(3)):
        rows.insert(chance.randrange(len(rows) + 1), extra)
    titles = [["DANA PENSIUN CONTOH"], ["Data per 31 Desember 2025, belum diaudit"], []][: chance.randrange(4)]
    footer = [
        ["Jumlah" if name == "name" else "1000" * (name == "annual_salary") for name in names],
        [],
        ["Sumber: SDM"],
    ]
    rows = [*titles, header, *rows, *footer[: chance.randrange(4)]]
    answers = {"dates": order, "decimal": decimal, "pay": pay, "swapped_dates": "no"}
    return save(chance, kind, rows, from_1904), answers | {"sex_p": "male" if male == "P" else "female"}


def save(chance, kind, rows, from_1904):
    if kind == "xlsx":
        return workbook(Petunjuk=[["Lihat lembar berikut"]], Data=rows, from_1904=from_1904)
    if kind == "ods":
        return opendocument(*rows)
    if kind == "html":
        lines = ("".join(f"<td>{html.escape(str(cell))}</td>" for cell in row) for row in rows)
        return f"<table><tr>{'</tr><tr>'.join(lines)}</tr></table>".encode()
    file = io.StringIO()
    dialect = {"delimiter": chance.choice(",;\t|"), "lineterminator": chance.choice(["\n", "\r\n", "\r"])}
    csv.writer(file, quoting=chance.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]), **dialect).writerows(rows)
    return file.getvalue().encode(chance.choice(["utf-8", "utf-8-sig", "cp1252", "utf-16"]))


@pytest.mark.parametrize("seed", range(100))
def test_a_census_in_random_conventions_reads_back_equal(seed):
    chance = random.Random(seed)
    census = random_census(chance)
    content, answers = random_file(chance, census)
    # Only what is asked is answered, so a wrong guess in silence fails.
    asked = {question.key: answers[question.key] for question in opened(content).preview.questions}
    expected = pd.DataFrame(census).astype(
        dict.fromkeys(("birth_date", "hire_date"), "datetime64[s]")
        | dict.fromkeys(("annual_salary", "annual_pension"), float)
    )
    pd.testing.assert_frame_equal(members(content, **asked)[list(HEADINGS)], expected, check_exact=True)


@pytest.mark.parametrize("seed", range(40))
def test_a_damaged_file_is_read_or_refused_and_never_crashes(seed):
    chance = random.Random(seed)
    content, answers = random_file(chance, random_census(chance))
    damaged = bytearray(content)
    for _ in range(chance.randrange(1, 12)):
        start = chance.randrange(len(damaged) + 1)
        damaged[start : start + chance.randrange(9)] = chance.choice([b"", b'"', b"\n", b";", b"\0", b"\xff", b"{9"])
    try:
        assert members(bytes(damaged), **answers).id.is_unique
    except FileError as error:
        assert all(problem.message("id") for problem in error.problems)
