import pytest

from spreadsheets.cells import Cells
from spreadsheets.dates import DateColumn


def column_of(*texts, native=None, **options):
    column, cells = DateColumn(latest_year=2025, **options), Cells.of(texts, native)
    column.add(cells)
    return column, cells


def read(text, order="dmy", **options):
    column, cells = column_of(text, **options)
    dates = column.parse(cells, order)
    return "bad" if dates.bad[0] else str(dates.values[0])


@pytest.mark.parametrize(
    "text",
    [
        *("1974-08-03", "1974/8/3", "1974.08.03", "19740803", "03081974", "3081974", "27244", "27244.0", "27244,5"),
        *("03/08/1974", "3-8-74", "03.08.1974", "3 8 1974", "03 - 08 - 1974", "'03/08/1974", "03–08–1974"),
        *("3 Agustus 1974", "3\u00a0Agt\u00a01974", "03-Ags-74", "3 Agust. 1974", "03AUG1974", "3 Aug '74"),
        *("August 3, 1974", "Aug. 3rd, 1974", "3rd of August 1974", "1974-Aug-03", "Aug-03-74"),
        *("Sabtu, 3 Agustus 1974", "Saturday, August 3, 1974", "Sat Aug 3 1974", "Sabtu 3 Agustus 1974"),
        *("Bandar Lampung, 03-08-1974", "Kab. Bogor / 3 Agustus 1974"),
        *("1974-08-03 00:00:00", "1974-08-03T00:00:00.000Z", "3/8/1974 12:00:00 AM", "03/08/1974 23.59 WIB"),
        *("1974-08-03T00:00:00+07:00", "1974-08-03T23:30:00-05:00", "1974-08-03 00:00:00+00:00"),
    ],
)
def test_spellings_of_one_day(text):
    assert read(text) == "1974-08-03"


@pytest.mark.parametrize(
    "text",
    [
        *("1974", "51", "Agustus 1974", "08/1974", "1974-08", "3 Agustus", "030874", "1974-02-30", "31/04/1974"),
        *(
            "00/08/1974",
            "3 Agustos 1974",
            "03/08/974",
            "3/8/19744",
            "1074-08-03",
            "Aug Aug 1974",
            "3.500.000",
            "²/³/1974",
        ),
        "1974-08-02T17:00:00Z",  # already the 3rd in Jakarta
    ],
)
def test_what_is_not_a_date(text):
    assert read(text) == "bad"


@pytest.mark.parametrize(
    "text", ["", "-", "NULL", "0", "0000-00-00", "  /  /  ", "00/01/1900", "1900-01-01", "9999-12-31"]
)
def test_what_stands_for_no_date(text):
    assert read(text) == "NaT"


def test_serials_follow_the_workbook_s_date_system():
    assert read("25782", from_1904=True) == "1974-08-03"


def test_years_of_two_digits_end_at_the_latest_year():
    assert [read(f"29/02/{year}") for year in ("00", "24", "28")] == ["2000-02-29", "2024-02-29", "1928-02-29"]


@pytest.mark.parametrize(
    ("texts", "orders"),
    [
        (["01/02/1980", "13/02/1980"], ["dmy"]),
        (["01/02/1980", "02/13/1980"], ["mdy"]),
        (["01/02/1980", "1980-02-13", "99/99/1980"], ["dmy", "mdy"]),
        (["05-02-13", "80-02-13"], ["ymd"]),
        (["13/02/1980", "14/02/1980", "02/15/1980"], ["dmy"]),
    ],
)
def test_the_order_comes_from_all_cells(texts, orders):
    assert column_of(*texts)[0].orders == orders


def test_equal_days_and_months_leave_no_doubt():
    column, _ = column_of("01/01/1980", "05/05/1985")
    assert column.doubt(column.orders) is None


def test_days_that_excel_took_for_months_are_noticed_and_swapped_back():
    column, cells = column_of("1974-11-03", "18/12/1969", native=[True, False])
    assert column.swapped == "1974-11-03"
    assert column.parse(cells, "dmy", swap=True).values.astype(str).tolist() == ["1974-03-11", "1969-12-18"]


@pytest.mark.parametrize(("text", "native"), [("1980-01-20", True), ("03/04/1980", False)])
def test_a_cell_that_excel_would_not_have_left_clears_the_column(text, native):
    assert column_of("1974-11-03", "18/12/1969", text, native=[True, False, native])[0].swapped is None
