"""The kinds of field that only the calculator has."""

from itertools import pairwise
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from valuation.calculator.inputs import RatesByAge
from web.fields import PercentField


class WholeField(forms.IntegerField):
    """A text box, because a browser's number box throws away what it can't read."""

    widget = forms.TextInput(attrs={"inputmode": "numeric", "autocomplete": "off"})


class RatesByAgeField(forms.Field):
    """One percentage for every age, such as `5`, or steps by age, such as `20: 10; 35: 4,5; 50: 0`."""

    unit = "%"
    default_error_messages = {
        "invalid": _("Enter one rate, such as 5, or rates from rising ages, such as 20: 10; 35: 4; 50: 0.")
    }
    _age = WholeField(min_value=0, max_value=100)
    _rate = PercentField(min_value=0, max_value=0.9)

    def to_python(self, value: str | None) -> RatesByAge:
        parts = [part.rpartition(":") for part in (value or "").split(";") if part.strip()]
        try:
            ages = [self._age.clean(age if colon else "0") for age, colon, _rate in parts]
        except ValidationError as error:
            raise ValidationError(self.error_messages["invalid"], "invalid") from error
        if any(earlier >= later for earlier, later in pairwise(ages)):
            raise ValidationError(self.error_messages["invalid"], "invalid")
        return tuple(zip(ages, (self._rate.clean(rate) for _age, _colon, rate in parts), strict=True))

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, tuple):
            return value
        return "; ".join(f"{age}: {self._rate.show(rate)}" for age, rate in value).removeprefix("0: ")
