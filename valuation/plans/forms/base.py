"""What the forms of plans, benefits and assumptions share, in the pages and in the admin."""

from typing import Any, ClassVar

from django import forms
from django.db import models

from valuation.plans import units
from web import conditions
from web.fields import AmountField, DateField, NumberField, PercentField
from web.forms import Headings


def form_field(field: "models.Field[Any, Any]", **kwargs: Any) -> forms.Field | None:
    """The field in which people type this figure: a percentage, an amount, a number or a date."""
    if isinstance(field, models.DateField):
        return field.formfield(form_class=DateField)
    if field.name in units.PERCENTAGES | units.OF_SALARY:
        return field.formfield(form_class=PercentField)
    if isinstance(field, models.FloatField):
        return field.formfield(form_class=AmountField if field.name in units.AMOUNTS else NumberField)
    return field.formfield(**kwargs)


class GroupedForm(Headings, forms.ModelForm):
    """Shows only the fields that apply. A hidden field goes back to its default."""

    conditions: ClassVar[dict[str, str]] = {}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name in self.conditions.keys() & self.fields.keys():
            self.fields[name].widget.attrs["data-when"] = self.conditions[name]
            self.fields[name].required = False

    def clean(self) -> dict[str, Any]:
        chosen = {name: self[name].data for name in self.fields}
        for name, condition in self.conditions.items():
            if not conditions.holds(condition, chosen):
                self.errors.pop(name, None)
                self.cleaned_data[name] = None
        self.combine()
        for field in self.instance._meta.concrete_fields:
            if field.has_default() and self.cleaned_data.get(field.name, 0) in (None, ""):
                self.cleaned_data[field.name] = field.get_default()
        return self.cleaned_data

    def combine(self) -> None:
        """Turn the form's own fields into the model's, once those that don't apply are empty."""


def names_in(groups: list[tuple[Any, list[str]]]) -> list[str]:
    return [name for _title, names in groups for name in names]
