import pytest
from django.core.exceptions import ValidationError
from django.utils import translation

from web.fields import AmountField, NumberField, PercentField


@pytest.fixture(autouse=True, params=["en", "id"])
def _in_each_language(request, _fresh_language_and_rate_limits):
    with translation.override(request.param):
        yield


@pytest.mark.parametrize(
    ("field", "typed", "value"),
    [
        (AmountField(), "36.000.000", 36e6),
        (AmountField(), "Rp 36.000.000,00", 36e6),
        (AmountField(), "36,000,000.50", 36_000_000.5),
        (AmountField(), "750.000", 750_000),
        (AmountField(), "750,000", 750_000),
        (NumberField(), "10,171", 10.171),
        (NumberField(), "10.171", 10.171),
        (PercentField(), "4,5", 0.045),
        (PercentField(), "7 %", 0.07),
        (PercentField(), "2.125", 0.02125),
        (PercentField(), "-0,5", -0.005),
    ],
)
def test_typed_figures_mean_the_same_in_both_languages(field, typed, value):
    assert field.clean(typed) == value


@pytest.mark.parametrize("field", [AmountField(), NumberField(), PercentField()])
@pytest.mark.parametrize("value", [0.0, 0.07, 12.345, 0.02125, 750_000.0, 1234.567, -1500.0, 1 / 3])
def test_a_shown_value_comes_back_unchanged(field, value):
    assert field.clean(field.prepare_value(value)) == value


@pytest.mark.parametrize("typed", ["abc", "nan", "inf", "1e999", "1.2.3", "9" * 400])
def test_what_is_no_number_is_refused(typed):
    with pytest.raises(ValidationError):
        PercentField().clean(typed)


def test_limits_are_told_as_percentages():
    with pytest.raises(ValidationError, match="50%"):
        PercentField(max_value=0.5).clean("80")
