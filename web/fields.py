"""Form fields that take figures as people type them, and show them in the reader's format."""

import re
from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from spreadsheets.numbers import parse_number
from spreadsheets.problems import FileError
from web import formats

_THREE_DIGITS_AFTER_ONE_MARK = re.compile(r"-?[1-9]\d{0,2}([.,])\d{3}")
_LONGEST = 40


class NumberField(forms.FloatField):
    """A factor or multiple. Either mark may be the decimal one, whatever the page's language: 2,125 is 2.125."""

    widget = forms.TextInput(attrs={"inputmode": "decimal", "autocomplete": "off"})
    default_error_messages = {"invalid": _("Enter a number.")}
    lone_mark_is_decimal = True

    def to_python(self, value: Any) -> Any:
        if value is None or isinstance(value, int | float):
            return super().to_python(value)
        text = value.strip()
        if not text:
            return None
        if len(text) > _LONGEST:
            raise ValidationError(self.error_messages["invalid"], "invalid")
        if either := _THREE_DIGITS_AFTER_ONE_MARK.fullmatch(text):
            return float(text.replace(either[1], "." if self.lone_mark_is_decimal else ""))
        try:
            return parse_number(text)
        except FileError as error:
            raise ValidationError(self.error_messages["invalid"], "invalid") from error

    def prepare_value(self, value: Any) -> Any:
        return self.show(value) if isinstance(value, int | float) else value

    def show(self, value: float) -> str:
        return formats.exact(value, grouped=False)


class AmountField(NumberField):
    """Money, which has no third decimal: 750.000 and 750,000 are both seven hundred and fifty thousand."""

    default_error_messages = {"invalid": _("Enter an amount, such as 36,000,000.")}
    lone_mark_is_decimal = False
    unit = ""
    unit_comes_first = True

    def show(self, value: float) -> str:
        text = formats.exact(value)
        # An imported 12.345 must not come back as twelve thousand.
        return text + "0" if abs(value) < 1000 and _THREE_DIGITS_AFTER_ONE_MARK.fullmatch(text) else text


class PercentField(NumberField):
    """Typed as a percentage and cleaned to a fraction. `min_value` and `max_value` are fractions too."""

    unit = "%"
    default_error_messages = {"invalid": _("Enter a percentage, such as 7.5.")}

    def __init__(self, *, min_value: float | None = None, max_value: float | None = None, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.lowest, self.highest = min_value, max_value

    def to_python(self, value: Any) -> Any:
        if not isinstance(value, str):
            return super().to_python(value)
        typed = super().to_python(value.strip().removesuffix("%"))
        # In decimals, so that 7 becomes the 0.07 that a valuation file would hold.
        return None if typed is None else float(Decimal(str(typed)) / 100)

    def validate(self, value: Any) -> None:
        super().validate(value)
        if value is not None and self.lowest is not None and value < self.lowest:
            raise ValidationError(_("Enter %(limit)s or more."), "min_value", {"limit": formats.percent(self.lowest)})
        if value is not None and self.highest is not None and value > self.highest:
            raise ValidationError(_("Enter %(limit)s or less."), "max_value", {"limit": formats.percent(self.highest)})

    def show(self, value: float) -> str:
        return formats.exact(Decimal(str(value)) * 100, grouped=False)


class DateField(forms.DateField):
    """The browser's date picker, which sends ISO dates, so that day and month are never in doubt."""

    widget = forms.DateInput(format="%Y-%m-%d", attrs={"type": "date"})
    input_formats = ["%Y-%m-%d"]


def show_currency(form: forms.BaseForm, currency: str) -> None:
    for field in form.fields.values():
        if isinstance(field, AmountField):
            field.unit = formats.currency_symbol(currency)
