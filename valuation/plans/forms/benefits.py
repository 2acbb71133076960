import re
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from valuation.plans import units
from valuation.plans.forms.base import GroupedForm, form_field, names_in
from valuation.plans.models import Benefit
from valuation.plans.models.benefits import FLAT_LABELS
from web.fields import AmountField, NumberField

GROUPS = [
    (_("What is paid"), ["name", "on", "form"]),
    (
        _("Formula"),
        [
            *("salary", "average_years", "salary_period", "accrual", "flat_accrual", "service"),
            *("share", "early_reduction", "steps"),
        ],
    ),
    (_("Who qualifies"), ["from_age", "below_age", "from_service", "below_service"]),
    (_("Limits"), ["service_cap", "factor_cap", "flat_factor_cap", "min_amount", "max_amount"]),
    (_("Earlier accrual"), ["earlier_until", "earlier_rate", "flat_earlier_rate"]),
    (_("Attribution"), ["attribution", "attribution_years"]),
]


def _help(name: str) -> Any:
    field: Any = Benefit._meta.get_field(name)
    return field.help_text


def _flat_twin(name: str) -> AmountField:
    return AmountField(label=FLAT_LABELS[name], help_text=_help(name))


class BenefitForm(GroupedForm):
    """A rate of salary is typed as a percentage. In a benefit of flat amounts, a twin field takes it as money."""

    groups = GROUPS
    conditions = {
        "average_years": "salary=final_average",
        "salary_period": "salary!=none",
        "attribution_years": "attribution=service",
        **dict.fromkeys(units.OF_SALARY, "salary!=none"),
        **{f"flat_{name}": "salary=none" for name in units.OF_SALARY},
    }

    flat_accrual = _flat_twin("accrual")
    flat_earlier_rate = _flat_twin("earlier_rate")
    flat_factor_cap = _flat_twin("factor_cap")
    steps = forms.CharField(
        label=_("Steps by service"), help_text=_help("steps"), required=False, widget=forms.Textarea({"rows": 3})
    )

    class Meta:
        model = Benefit
        fields = names_in(GROUPS)
        formfield_callback = form_field

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        flat = self.instance.salary == "none"
        if flat:
            for name in units.OF_SALARY:
                self.initial[f"flat_{name}"], self.initial[name] = self.initial.get(name), None
        years, multiple = _step_fields(flat)
        self.initial["steps"] = "\n".join(f"{years.show(y)}: {multiple.show(m)}" for y, m in self.instance.steps)

    def clean_steps(self) -> list[list[float]]:
        fields = _step_fields(self.cleaned_data.get("salary") == "none")
        lines = enumerate(self.cleaned_data["steps"].splitlines(), 1)
        return [_step(number, line, fields) for number, line in lines if line.strip()]

    def combine(self) -> None:
        if self.cleaned_data.get("salary") == "none":
            for name in units.OF_SALARY:
                self.cleaned_data[name] = self.cleaned_data.get(f"flat_{name}")

    def field_for(self, name: str) -> str:
        """The field that is showing the model's field of this name."""
        return f"flat_{name}" if name in units.OF_SALARY and self["salary"].value() == "none" else name


def _step_fields(flat: bool) -> tuple[NumberField, NumberField]:
    return NumberField(), AmountField() if flat else NumberField()


def _step(number: int, line: str, fields: tuple[NumberField, NumberField]) -> list[float]:
    """Two cells pasted from a spreadsheet arrive with a tab between them."""
    try:
        cells = re.split(r"[:;=\t]", line.strip())
        return [field.clean(cell) for field, cell in zip(fields, cells, strict=True)]
    except (ValueError, ValidationError) as error:
        message = _("Line %(number)s: write the years of service, a colon and the multiple, such as “3: 9”.")
        raise ValidationError(message, "invalid", {"number": number}) from error
