from dataclasses import fields

import pytest
from django.utils import translation

from tests.valuation.calculator.reading import EXITS, FOUR, text
from valuation.calculator.forms import CalculatorForm, parameters
from valuation.calculator.inputs import Inputs


def inputs(**typed):
    form = CalculatorForm(FOUR | typed)
    assert form.is_valid(), form.errors
    return form.inputs


@pytest.mark.parametrize("language", ["en", "id"])
@pytest.mark.parametrize("salary", ["36.000.000", "Rp 36.000.000,00", "36,000,000", "36000000", " Rp36.000.000 "])
@pytest.mark.parametrize("interest", ["4,5", "4.5", "4,5%"])
def test_amounts_are_read_as_people_type_them(language, salary, interest):
    with translation.override(language):
        read = inputs(salary=salary, interest=interest)
    assert read == Inputs(salary=36_000_000, entry_age=30, retirement_age=65, interest=0.045)


def test_every_input_is_on_the_form():
    form = CalculatorForm()
    shown = [*form.essentials(), *form.extras(), *(field for group in form.groups() for field in group.fields)]
    assert sorted(field.name for field in shown) == sorted(field.name for field in fields(Inputs))


@pytest.mark.parametrize(("written", "read"), [("en", "id"), ("id", "en")])
def test_an_address_means_the_same_in_both_languages(written, read):
    original = inputs(**EXITS, salary="1.234,5", interest="4,125", annuity_factor="10,171", age_shift="-2")
    with translation.override(written):
        query = parameters(original)
    with translation.override(read):
        assert inputs(**query) == original
    assert (original.interest, original.annuity_factor) == (0.04125, 10.171)
    assert original.withdrawal_rates == ((30, 0.08), (45, 0.025))


@pytest.mark.parametrize(
    ("typed", "field"),
    [
        ({"salary": "thirty"}, "salary"),
        ({"salary": "nan"}, "salary"),
        ({"salary": "0"}, "salary"),
        ({"interest": "400"}, "interest"),
        ({"salary_growth": ""}, "salary_growth"),
        ({"entry_age": "30.5"}, "entry_age"),
        ({"retirement_age": "30"}, "retirement_age"),
        ({"age": "70"}, "age"),
        ({"table": "none"}, "table"),
        ({"table": "taspen-2012"}, "table"),
        ({"pensioner_table": "taspen-2012"}, "pensioner_table"),
        ({"withdrawal_rates": "40: 5; 30: 2"}, "withdrawal_rates"),
        ({"withdrawal_benefit": "lump_sum"}, "withdrawal_rates"),
        ({"paid_as": "none"}, "paid_as"),
        ({"new_accrual": "3"}, "amendment_age"),
        ({"new_accrual": "3", "amendment_age": "65"}, "amendment_age"),
        ({"salary_basis": "career_average", "past_salary_total": "5000"}, "age"),
        ({"table": "hukama-2025", "death_benefit": "lump_sum"}, "death_benefit"),
        ({"cost_method": "aggregate"}, "cost_method"),
    ],
)
def test_an_error_stands_beside_its_field(client, typed, field):
    response = client.get("/calculator/", FOUR | typed)
    errors = response.context["form"].errors
    assert list(errors) == [field]
    assert errors[field][0] in text(response)
    assert "side by side" not in text(response)


def test_an_error_keeps_what_was_typed(client):
    page = client.get("/calculator/", FOUR | {"salary": "Rp 36.000.000,00", "entry_age": '3o"><b>', "accrual": "2,25"})
    for kept in ('value="Rp 36.000.000,00"', 'value="3o&quot;&gt;&lt;b&gt;"', 'value="2,25"'):
        assert kept in page.content.decode()


def test_a_hidden_field_can_neither_fail_nor_count():
    assert inputs(paid_as="lump_sum", annuity_factor="x", commuted_share="20") == inputs(paid_as="lump_sum")


def test_the_empty_form_shows_its_defaults_and_no_error(client):
    page = text(client.get("/calculator/", {"utm_source": "a friend"}))
    assert "Accrual rate: 2.5%" in page
    assert "Mortality table: Tabel Mortalita Indonesia IV (2019)" in page
    assert "required" not in page


def test_more_options_keeps_a_half_filled_form_without_errors(client):
    response = client.get("/calculator/", {"salary": "36.000", "entry_age": "", "more": ""})
    assert 'value="36.000"' in response.content.decode()
    assert not response.context["form"].errors
