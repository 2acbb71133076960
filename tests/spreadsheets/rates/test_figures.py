"""Units, bands, gaps, and the kinds of table."""

import pytest

from tests.spreadsheets.rates.files import asked, deaths, faults, notes, read, workbook

AGES = range(20, 101)


def rates(text, **choices):
    return read(text, **choices).columns["all"]


def by_year(text, **choices):
    return dict(read(text, **choices).rows())


@pytest.mark.parametrize(
    "text",
    [
        "age,rate (%)\n20,0.5\n21,1.2\n",
        "age,rate\n20,0.5%\n21,1.2 %\n",
        "usia;qx (‰)\n20;5\n21;12\n",
        "usia;qx\n20;5,0‰\n21;12,0‰\n",
        "age,1000qx\n20,5\n21,12\n",
        'age,"1,000 q(x)"\n20,5\n21,12\n',
        "age,qx x 1000\n20,5\n21,12\n",
        "Tingkat cacat per 1.000 peserta\nusia;tingkat\n20;5\n21;12\n",
        "usia;tingkat\n20;0,5\n21;1,2\nCatatan: dalam persen\n",
        "usia;tingkat\n(tahun);(%)\n20;0,5\n21;1,2\n",
        "age,deaths per 100000\n20,500\n21,1200\n",
        "Interest 5%\nage,qx\n20,5E-3\n21,.012\n",
        "age,Rate per 1000 lives\n20,5\n21,12\n",
        "age,qx1000\n20,5\n21,12\n",
        "age,10³ qx\n20,5\n21,12\n",
        "age;qx\n20;0.005\n21;0,012\n",
        "age,px\n20,0.995\n21,0.988\n",
        "age,lx\n20,100000\n21,99500\n22,98306\n",
        "usia;lx\n20;100.000\n21;99.500\n22;98.306\n",
        "age,all\n20,100 000\n21,99 500\n22,98 306\n",
    ],
)
def test_units(text):
    assert rates(text) == [0.005, 0.012]


@pytest.mark.parametrize(("times", "unit"), [(1, "one"), (100, "percent"), (1000, "thousand")])
def test_the_old_ages_settle_the_kind_and_the_unit_of_deaths(times, unit):
    table = read("age,rate\n" + "".join(f"{age},{deaths(age) * times:.6g}\n" for age in AGES))
    assert (table.kind, table.columns["all"]) == ("mortality", [deaths(age) for age in AGES])
    assert f"unit_{unit}" in notes(table)


def test_one_slip_is_a_fault_in_its_row_and_not_another_unit():
    text = "age,qx\n" + "".join(f"{age},{5.2 if age == 30 else deaths(age)}\n" for age in AGES)
    assert faults(text) == [("rate_range", 12)]
    assert "odd_jump" in notes(read(text.replace("5.2", "0.012")))


@pytest.mark.parametrize(
    "content",
    [
        "age,withdrawal\n20,8\n21,6\n",
        "age,rate\n20,8%\n21,0.5\n",
        "age,qx\n20,0.8\n21,0.9\n",
        "age,mortality\n20,0.49\n21,0.52\n",
        "In % or per 1000\nage,rate\n20,0.8\n21,0.6\n",
        "age,qx (%)\n" + "".join(f"{age},{deaths(age)}\n" for age in AGES),
        "term,yield\n1,0.5\n2,0.6\n",
        "service,merit\n0,5\n1,4\n2,3\n",
        pytest.param(workbook(Sheet1=[["Age", "Turnover (%)"], [20, 0.08], [21, 0.06]]), id="shown as 8% or as 0.08"),
    ],
)
def test_an_open_unit_is_asked(content):
    assert asked(content) == "unit"
    assert "unit_percent" not in notes(read(content, unit="percent"))


def test_a_unit_above_another_table_is_not_assumed():
    text = "Disability per 1000\nage,rate\n20,0.5\n21,0.6\nWithdrawal\nage,rate\n20,0.08\n21,0.07\n"
    assert rates(text, part=1) == [0.0005, 0.0006]
    assert asked(text, part=2) == "unit"


def test_the_answer_settles_the_unit():
    assert rates("age,withdrawal\n20,8\n21,6\n", unit="thousand") == [0.008, 0.006]
    assert asked("age,withdrawal\n20,8\n21,6\n", unit="level") == "unit"


def test_a_mark_that_may_group_thousands_is_asked():
    text = "age;qx per 1000\n98;350\n99;720\n100;1,000\n"
    assert asked(text) == "decimal"
    assert rates(text, decimal="point") == [0.35, 0.72, 1]


def test_lives_end_in_death_only_at_the_end_of_life():
    assert rates("x,lx\n99,8\n100,4\n101,0\n102,0\n") == rates("x,lx\n99,8\n100,4\n") == [0.5, 1]
    assert rates("x,lx\n55,8\n56,4\n") == [0.5]


def test_lives_must_fall_and_be_given_at_every_age():
    assert faults("x,lx\n20,90\n21,95\n22,80\n") == [("lives_rise", 3)]
    assert faults("x,lx\n20,90\n25,85\n", gaps="linear") == [("lives_missing", None)]
    assert faults("age,nqx\n0,0.02\n1-4,0.004\n5-9,0.002\n") == [("abridged", None)]


@pytest.mark.parametrize(
    "bands",
    [
        ("< 30", "30-39", "40+"),
        ("≤ 29", "30 – 39", "≥ 40"),
        ("s.d. 29 tahun", "30 s/d 39 tahun", "40 tahun ke atas"),
        ("di bawah 30", "30 sampai 39", "di atas 39"),
        ("Under 30", "30 to 39", "40 and over"),
        ("0-30", "30-40", ">= 40"),
        ("x < 30", "30 ≤ x < 40", "x ≥ 40"),
        ("<29", "30-39", ">40"),
    ],
)
def test_bands(bands):
    text = "Usia;Tingkat pengunduran diri\n{};6%\n{};3%\n{};-\n".format(*bands)
    assert rates(text) == [0.06] * 30 + [0.03] * 10 + [0] * 61


def test_bands_in_two_columns():
    assert by_year("Age from,Age to,Rate\n20,21,0.1\n22,23,0.2\n") == {20: 0.1, 21: 0.1, 22: 0.2, 23: 0.2}


def test_bands_that_overlap_are_refused():
    assert faults("age,rate\n20-29,0.1\n25-34,0.2\n") == [("index_repeated", 3)]


def test_gaps_are_filled_only_as_the_user_says():
    text = "age,turnover\n20,0.1\n24,0.06\n"
    assert asked(text) == "gaps"
    assert rates(text, gaps="linear") == [0.1, 0.09, 0.08, 0.07, 0.06]
    assert rates(text, gaps="step") == [0.1, 0.1, 0.1, 0.1, 0.06]


@pytest.mark.parametrize(
    "text",
    [
        "Tenor (tahun);Yield (%)\n0,5;5,5\n2;6,1\n4;6,5\n",
        "term,spot\n6M,0.055\n2Y,0.061\n3Y,\n4Y,0.065\n",
        "Maturity (months),Rate\n6,5.5\n24,6.1\n48,6.5\n",
        "Tenor,0.5,2,4\nImbal hasil,5.5%,6.1%,6.5%\n",
    ],
)
def test_a_yield_curve_is_interpolated_at_whole_terms(text):
    table = read(text)
    assert (table.kind, table.by, table.first, table.columns) == (
        "yield_curve",
        "term",
        1,
        {"all": [0.057, 0.061, 0.063, 0.065]},
    )
    assert "gaps_linear" in notes(table)


def test_a_yield_curve_is_flat_before_its_first_term_and_may_be_negative():
    assert rates("term,yield\n2,-0.1%\n3,0.2%\n") == [-0.001, -0.001, 0.002]


@pytest.mark.parametrize(
    "text",
    [
        "service,all\n0,1.0\n1,1.05\n2,1.092\n",
        "masa kerja;skala kenaikan gaji\n0;1,000\n1;1,050\n2;1,092\n",
        "service,sx\n0,1.000\n1,1.050\n2,1.092\n",
        "service,merit\n0,100%\n1,105%\n2,109.2%\n",
        "service,merit increase\n0,5%\n1,4%\n",
        "masa kerja;kenaikan gaji\n0;0,05\n1;0,04\n",
    ],
)
def test_a_merit_scale_is_levels(text):
    table = read(text)
    assert (table.kind, table.by, table.columns) == ("merit", "service", {"all": [1, 1.05, 1.092]})


def test_an_improvement_scale_stays_one_whatever_is_chosen():
    text = "Mortality improvement\nage,rate\n" + "".join(f"{age},{(120 - age) / 10000}\n" for age in AGES)
    assert read(text).kind == read(text, kind="mortality").kind == "improvement"
    assert "unlike_mortality" in notes(read(text.partition("\n")[2], kind="mortality"))


def test_rates_of_death_that_include_improvement_are_mortality():
    assert read("With improvement\nage,qx\n" + "".join(f"{age},{deaths(age)}\n" for age in AGES)).kind == "mortality"


def test_a_funds_name_does_not_make_a_table_one_of_retirement():
    assert read("Dana Pensiun Contoh\nusia,tingkat\n20,0.1\n21,0.1\n").kind is None


def test_a_shorter_sex_is_filled_only_with_what_a_valuation_would_read():
    text = "age,male,female\n60,0.1,0.1\n61,{},0.2\n62,,0.3\n"
    assert asked(text.format(1)) == "kind"
    assert read(text.format(1), kind="mortality").columns["male"] == [0.1, 1, 1]
    assert read(text.format(0.5), kind="mortality").columns == {"male": [0.1, 0.5], "female": [0.1, 0.2]}
    assert read(text.format(0.5), kind="exit").columns["male"] == [0.1, 0.5, 0]


def test_mortality_cannot_go_by_service():
    assert faults("service,rate\n0,0.1\n1,0.1\n", kind="mortality") == [("index_unfit", None)]
