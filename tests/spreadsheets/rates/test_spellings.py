import io

import pytest
import xlsxwriter

from tests.spreadsheets.rates.files import deaths, faults, read


@pytest.mark.parametrize("headings", ["qxm,qxf", "MaleQx,FemaleQx", "Laki2,Perempuan"])
def test_sexes_in_headings_that_run_together(headings):
    assert read(f"Age,{headings}\n20,0.002,0.001\n").columns == {"male": [0.002], "female": [0.001]}


@pytest.mark.parametrize(
    "content", ["Usia;Resign\n[20,22);10%\n[22,24);5%", "Usia;;;Resign\n20;-;21;10%\n22;s/d;23;5%"]
)
def test_bands_as_intervals_and_in_three_cells(content):
    table = read(content)
    assert (table.first, table.columns) == (20, {"all": [0.1, 0.1, 0.05, 0.05]})


@pytest.mark.parametrize("code", ["0%", "0.00%", "0.0%"])
def test_a_per_cent_format_settles_the_unit(code):
    target = io.BytesIO()
    with xlsxwriter.Workbook(target) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Usia", "Resign (%)"])
        sheet.write_column(1, 0, [20, 21, 22])
        sheet.write_column(1, 1, [0.07, 0.01125, 0], book.add_format({"num_format": code}))
    assert read(target.getvalue()).columns == {"all": [0.07, 0.01125, 0]}


def test_faults_of_every_kind_and_both_sexes_are_listed_together():
    men = {age: deaths(age) for age in range(101)} | {30: "abc", 50: 1.5, 60: ""}
    women = {age: deaths(age, 0.8) for age in range(101)} | {40: -0.1}
    content = "Age,Male,Female\n" + "".join(f"{age},{men[age]},{women[age]}\n" for age in men)
    assert faults(content) == [("bad_rate", 32), ("rate_range", 42), ("rate_range", 52), ("rate_missing", 62)]
