"""Which column is which, and how its values are read."""

from datetime import date

import pytest

from tests.spreadsheets.making import workbook
from tests.valuation.census.reading.helpers import column, faults, notes, opened, problems, questions, text

USUAL = {
    "NIP": ["001", "002"],
    "JK": ["L", "P"],
    "Tgl Lahir": ["21/03/1974", "18/12/1969"],
    "TMK": ["15/08/1994", "25/10/2001"],
    "Gaji bulanan": ["3000000", "5000000"],
}


def rows(changes):
    columns = {heading: values for heading, values in (USUAL | changes).items() if values}
    return [list(columns), *zip(*columns.values(), strict=True)]


def census(changes):
    return text(*map(";".join, rows(changes)))


@pytest.mark.parametrize(
    "words", ["L P", "P W", "M F", "1 2", "Laki-laki Perempuan", "PRIA wanita", "Lk Pr", "1.0 2.0", "Ｌ Ｐ"]
)
def test_sexes(words):
    assert column(census({"JK": words.split()}), "sex") == ["male", "female"]


@pytest.mark.parametrize("words", ["P P", "P Pria", "P Perempuan"])
def test_p_without_l_or_w_is_a_question(words):
    content = census({"JK": words.split()})
    assert "--sex-p female|male" in problems(content)[0].message()
    assert column(content, "sex", sex_p="male")[0] == "male"


def test_the_heading_settles_p_only_where_the_values_do_not():
    assert column(census({"JK": None, "L/P": ["P", "P"]}), "sex") == ["female", "female"]
    assert column(census({"JK": None, "L/P": ["P", "W"]}), "sex") == ["male", "female"]


def test_sex_as_0_and_1_must_be_explained():
    content = census({"JK": ["0", "1"]})
    assert faults(content, words={"sex": {"0": "male"}}) == [(3, "word_unknown")]
    assert column(content, "sex", words={"sex": {"0": "male", "1": "female"}}) == ["male", "female"]


@pytest.mark.parametrize(
    ("word", "status"),
    [
        ("Peserta Aktif", "active"),
        ("", "active"),
        ("Pensiun Ditunda", "deferred"),
        ("PENSIUN", "pensioner"),
        ("Cacat", "disabled"),
        ("Janda/Duda", "survivor"),
    ],
)
def test_statuses(word, status):
    assert column(census({"Status": ["Aktif", word], "Pensiun bulanan": ["", "9"]}), "status") == ["active", status]


def test_marital_status_is_not_membership():
    content = census({"Status": ["Kawin", "Janda"]})
    assert column(content, "status") == ["active", "active"]
    assert (None, "status_is_marital") in notes(content)


def test_a_status_column_is_found_by_its_values():
    content = census({"Keterangan": ["Aktif", "Tunda"], "Pensiun bulanan": ["", "9"]})
    assert column(content, "status") == ["active", "deferred"]


def test_a_status_that_is_an_exit_needs_its_date():
    dated = census({"Status": ["Aktif", "Meninggal"], "Tgl Keluar": ["-", "30/06/2025"]})
    assert (column(dated, "exit_date"), column(dated, "exit_reason")) == ([None, "2025-06-30"], ["", "death"])
    undated = census({"Status": ["Aktif", "Resign"]})
    assert faults(undated) == [(3, "left_without_date")]
    assert column(undated, "exit_date", words={"status": {"resign": "left"}}) == [None, "2025-12-31"]


def test_pensioners_that_an_exit_date_would_set_aside_are_pointed_out():
    content = census(
        {"Status": ["Aktif", "Pensiun"], "Pensiun bulanan": ["0", "9"], "Tgl Berhenti": ["", "30/06/2025"]}
    )
    assert notes(content) == [(None, "exited_with_pension")]


def test_ids_are_text():
    ids = ["198503152009011001", "0007"]
    assert (
        column(census({"NIP": ids}), "id")
        == column(workbook(*rows({"NIP": [f"'{text}" for text in ids]})), "id")
        == ids
    )


@pytest.mark.parametrize(
    "ids",
    [
        [198503152009011001.0, 198603152009011002.0],
        [3171234567890120, 3171234567890130],
        ["1,98503E+17", "1.98603e17"],
        ["198503152009011000", "198603152009011000"],
    ],
)
def test_ids_that_excel_has_rounded_are_refused(ids):
    assert faults(workbook(*rows({"NIP": ids}))) == [(2, "id_rounded"), (3, "id_rounded")]


def test_which_column_is_the_id():
    others = {"No": ["1", "2"], "NIK": ["3171234567890121", "3171234567890130"]}
    assert column(census(others), "id") == ["001", "002"]
    assert column(census(others | {"NIP": ["-", ""]}), "id") == others["NIK"]
    assert (None, "id_is_row_number") in notes(census({"NIP": None, "No.": ["1", "2"]}))
    assert faults(census({"NIP": None, "Nama": ["Ayu", "Budi"]})) == [(None, "column_missing")]


def test_another_column_settles_the_order_of_dates_unless_the_user_does():
    content = census({"TMK": ["01/08/1994", "02/10/2001"]})
    assert column(content, "hire_date")[0] == "1994-08-01"
    assert column(content, "hire_date", dates="mdy")[0] == "1994-01-08"
    assert column(content, "birth_date", dates="mdy")[0] == "1974-03-21"
    assert (None, "answer_overruled") in notes(content, dates="mdy")


def test_a_column_in_both_orders_is_an_error():
    assert "dates" not in questions(content := census({"Tgl Lahir": ["21/03/1974", "12/18/1969"]}))
    assert faults(content) == [(3, "date_other_order")]


def test_years_of_two_digits():
    changes = {"Tgl Lahir": ["21/03/04", "18/12/21"], "TMK": ["15/08/25", "25/10/46"], "Status": ["Aktif", "Pensiun"]}
    content = census(changes | {"Pensiun bulanan": ["", "9"], "Tgl Keluar": ["", "31/12/99"]})
    assert column(content, "birth_date", dates="dmy") == ["2004-03-21", "1921-12-18"]
    assert column(content, "hire_date", dates="dmy") == ["2025-08-15", "1946-10-25"]
    assert faults(census({"TMK": ["15/08/94", "25/10/26"]})) == [(3, "after_valuation_date")]


def test_dates_that_excel_may_have_swapped_are_a_question():
    content = workbook(*rows({"Tgl Lahir": [date(1974, 11, 3), "18/12/1969"]}))
    assert questions(content) == {"swapped_dates": ["yes", "no"]}
    assert column(content, "birth_date", swapped_dates="yes") == ["1974-03-11", "1969-12-18"]
    assert column(content, "birth_date", swapped_dates="no") == ["1974-11-03", "1969-12-18"]


def test_columns_that_only_sound_like_a_field_are_not_read():
    content = census({"Pensiun": ["01/04/2030", "01/01/2026"], "Tempat Lahir": ["Solo", "Bogor"], "Term": ["5", "3"]})
    assert opened(content).preview.notes[-1].message() == "Columns not read: Pensiun, Tempat Lahir, Term."


def test_an_ambiguous_decimal_mark_is_a_question():
    content = census({"Gaji bulanan": ["750.000", "900.000"]})
    assert questions(content) == {"decimal": ["comma", "point"]}
    assert column(content, "annual_salary", decimal="comma") == [9_000_000, 10_800_000]


@pytest.mark.parametrize(
    ("amount", "code"),
    [
        ("5,000,000.00", "number_other_mark"),
        ("USD 500", "other_currency"),
        ("#REF!", "cell_error"),
        ("lima", "not_a_number"),
    ],
)
def test_an_amount_unlike_its_column(amount, code):
    content = text(
        *map(";".join, rows({"Gaji bulanan": ["Rp 3.000.000", amount]})), "3;L;21/03/1974;15/08/1994;Rp 1.000.000"
    )
    assert faults(content) == [(3, code)]


def test_pay_in_thousands():
    plain = census({"Gaji bulanan": ["3000", "5000"]})
    for content in (
        plain.replace(b"bulanan", b"bulanan (Rp ribu)"),
        b"(dalam ribuan rupiah)\n" + plain,
        plain + b"\n*) dalam ribuan",
    ):
        assert column(content, "annual_salary") == [36_000_000, 60_000_000]
        assert (None, "read_thousands") in notes(content)
    assert column(plain, "annual_salary", unit=1_000) == [36_000_000, 60_000_000]


def test_pensionable_pay_is_preferred_and_other_rivals_are_a_question():
    assert column(census({"PhDP bulanan": ["10", "20"]}), "annual_salary") == [120, 240]
    content = census({"Total gaji bulanan": ["10", "20"]})
    preview = opened(content).preview
    assert '--column "annual_salary=Total gaji bulanan"' in preview.questions[0].problem.message()
    mapping = preview.questions[0].answer(preview.mapping, "Total gaji bulanan")
    assert column(content, "annual_salary", **mapping.model_dump()) == [120, 240]


def test_several_pay_columns_are_added_each_for_its_own_period():
    content = census({"Tunjangan": ["", "100"], "THR": ["7", "-"]})
    assert (None, "allowances_not_added") in notes(content)
    mapping = {"columns": {"annual_salary": ["Gaji bulanan", "tunjangan", "THR"]}, "periods": {"THR": "annual"}}
    assert column(content, "annual_salary", pay="monthly", **mapping) == [36_000_007, 60_001_200]


def test_a_value_for_a_missing_column():
    content = census({"JK": None, "TMK": None})
    assert faults(content) == [(None, "column_missing")]
    constants = {"sex": "Wanita", "hire_date": "1 Juli 2000", "group": "Pusat", "birth_date": "1980-01-01"}
    assert column(content, "sex", constants=constants) == ["female", "female"]
    assert column(content, "hire_date", constants=constants) == ["2000-07-01", "2000-07-01"]
    assert column(content, "birth_date", constants=constants) == ["1974-03-21", "1969-12-18"]
    assert faults(content, constants=constants | {"sex": "x"}) == [(None, "word_unknown")]


def test_text_is_kept_within_what_can_be_stored():
    assert column(census({"Nama": ["Ayu\0\u00a0Lestari", "-"]}), "name") == ["Ayu Lestari", "-"]
    assert faults(census({"NIP": ["1" * 65, "2"]})) == [(2, "text_too_long")]


def test_a_lookup_that_found_nothing_is_a_blank_and_is_reported():
    content = census({"Tgl Keluar": ["#N/A", "30/06/2025"]})
    assert column(content, "exit_date") == [None, "2025-06-30"]
    assert (None, "read_not_available") in notes(content)
    assert faults(census({"Gaji bulanan": ["#N/A", "1"]})) == [(2, "missing_for_active")]
    assert faults(census({"Status": ["#N/A", "Aktif"]})) == [(2, "cell_error")]


def test_amounts_that_excel_shrank_a_thousandfold_are_refused():
    assert faults(workbook(*rows({"Gaji bulanan": ["3.245.000", 750.5]}))) == [(3, "amount_shrunk")]
    assert column(workbook(*rows({"Gaji bulanan": ["3.245.000", 750_500]})), "annual_salary") == [38_940_000, 9_006_000]


@pytest.mark.parametrize("heading", ["JK (1=P, 2=L)", "Sex (Female = 1, Male = 2)"])
def test_a_heading_explains_its_own_codes(heading):
    assert column(census({"JK": None, heading: ["1", "2"]}), "sex") == ["female", "male"]
