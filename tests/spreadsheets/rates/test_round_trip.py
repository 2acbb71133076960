"""A table written in random conventions reads back equal."""

import csv
import io
import random
from decimal import Decimal

import pytest

from actuarial.shipped import SHIPPED_TABLES
from spreadsheets.problems import FileError
from tests.spreadsheets.rates.files import deaths, read, workbook

SEXES = [("Male", "Female"), ("Laki-laki", "Perempuan"), ("L", "P"), ("P", "W"), ("qx pria", "qx wanita"), ("M", "F")]
UNITS = [(0, ""), (2, "(%)"), (2, "per cent"), (3, "(‰)"), (3, "per 1000"), (3, "per seribu")]


def written(rng, labels, columns, index_headings, title):
    power, unit = rng.choice(UNITS)
    in_workbook = rng.random() < 0.05 and power != 2
    place = rng.choice(["heading", "title", "note"] + ["cell"] * (not in_workbook))
    mark = rng.choice(".,")
    sign = {0: "", 2: "%", 3: "‰"}[power] * (place == "cell")

    def cell(rate):
        value = Decimal(repr(rate)).scaleb(power)
        return float(value) if in_workbook else f"{value:.6f}".replace(".", mark) + sign

    order = rng.sample(range(len(columns)), len(columns))
    names = rng.choice(SEXES) if len(columns) == 2 else [rng.choice(["qx", "Rate", "Tingkat"])]
    heading = [rng.choice(index_headings), *(f"{names[at]} {unit * (place == 'heading')}" for at in order)]
    rows = [[label, *(cell(columns[at][row]) for at in order)] for row, label in enumerate(labels)]
    height = -(-len(rows) // rng.randint(1, 3))
    blocks = [[heading, *rows[start : start + height]] for start in range(0, len(rows), height)]
    gap, margin = [""] * rng.randint(0, 1), [""] * rng.randint(0, 2)
    grid = [[text for block in blocks if row < len(block) for text in block[row] + gap] for row in range(height + 1)]
    if rng.random() < 0.3:
        grid = [row for block in blocks for row in [*block, []]]
    top = [[f"{title} {unit * (place == 'title')}"], *[[]] * rng.randint(0, 2)]
    grid = [margin + row for row in [*top, *grid, [f"Catatan: contoh {unit * (place == 'note')}"]]]
    if in_workbook:
        return workbook(Sheet1=grid)
    text = io.StringIO()
    csv.writer(text, delimiter=rng.choice(",;\t|"), lineterminator=rng.choice(["\n", "\r\n"])).writerows(grid)
    return text.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))


@pytest.mark.parametrize("seed", range(100))
def test_mortality(seed):
    rng = random.Random(seed)
    ages = range(rng.randint(0, 30), rng.randint(56, 116))
    columns = [[deaths(age, factor) for age in ages] for factor in (1.2, 0.7)[: rng.randint(1, 2)]]
    title = rng.choice(["Tabel Mortalita Indonesia 2019", "Mortality table"])
    table = read(written(rng, ages, columns, ["Usia", "Age", "x", "UMUR (tahun)"], title))
    assert (table.kind, table.first, list(table.columns.values())) == ("mortality", ages[0], columns)


@pytest.mark.parametrize("seed", range(100))
def test_exit_rates_in_bands(seed):
    rng = random.Random(seed)
    edges = sorted(rng.sample(range(0, 60, 2), rng.randint(4, 9)))
    bands = list(map(range, edges, edges[1:]))
    form = rng.choice(["{}-{}", "{} – {}", "{} s.d. {}", "{} to {}", "{}-{} tahun"])
    columns = [[rng.randint(0, 3000) / 10000 for _ in bands] for _ in range(rng.randint(1, 2))]
    by, headings = rng.choice([("age", ["Kelompok usia", "Age band"]), ("service", ["Masa kerja", "Years of service"])])
    labels = [form.format(band[0], band[-1]) for band in bands]
    table = read(written(rng, labels, columns, headings, rng.choice(["Tingkat pengunduran diri", "Turnover"])))
    expected = [[rate for band, rate in zip(bands, column, strict=True) for _ in band] for column in columns]
    assert (table.kind, table.by, table.first, list(table.columns.values())) == ("exit", by, edges[0], expected)


@pytest.mark.parametrize("name", SHIPPED_TABLES)
def test_shipped_tables(name):
    shipped = SHIPPED_TABLES[name].rates()
    columns = {key: shipped[key] for key in ("all", "male", "female") if key in shipped}
    rows = [[shipped["by"], *columns], *zip(range(shipped["first"], 200), *columns.values(), strict=False)]
    assert read("\n".join(",".join(map(str, row)) for row in rows)).columns == columns


def test_any_grid_is_read_or_refused_in_words():
    rng = random.Random(1)
    cells = [
        "age",
        "x",
        "Tenor",
        "masa kerja",
        "to",
        "lx",
        "qx",
        "px",
        "male",
        "Wanita",
        "merit",
        "Ultimate",
        "q[x]",
        "%",
    ]
    cells += [
        "",
        "",
        "-",
        "0",
        "1",
        "2",
        "3",
        "20",
        "150",
        "20-29",
        "55+",
        "<0",
        "0.1",
        "1.000",
        "5%",
        "1e308",
        "-1",
    ] * 2
    for _ in range(600):
        width = rng.randint(1, 5)
        text = "\n".join(";".join(rng.choices(cells, k=width)) for _ in range(rng.randint(1, 5)))
        try:
            table = read(text, kind=rng.choice([None, "mortality", "exit", "merit", "yield_curve"]), gaps="linear")
        except FileError as error:
            assert all(problem.message() for problem in error.problems)
        else:
            assert all(abs(value) < float("inf") for row in table.rows() for value in row)
