from typing import Any

from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from accounts.editing import OwnedForm
from valuation.plans.forms.base import GroupedForm, form_field, names_in
from valuation.plans.models import TABLE_KINDS, AssumptionSet


def _with_adjustments(*roles: str) -> list[str]:
    return [role + suffix for role in roles for suffix in ("", "_scale", "_age_shift")]


GROUPS = [
    (_("Assumption set"), ["name"]),
    # Only the ratios of merit levels count, so their scale isn't offered.
    (_("Interest and salaries"), ["yield_curve", "interest", "salary_growth", "merit", "merit_age_shift"]),
    (_("Mortality"), _with_adjustments("mortality", "pensioner_mortality", "disabled_mortality")),
    (_("Other exits"), _with_adjustments("withdrawal", "disability", "retirement")),
    (_("Spouses"), ["married", "spouse_age_gap"]),
    (_("Conventions"), ["age_rule", "exit_timing", "exit_rates", "salary_at_exit"]),
]
FIELDS = names_in(GROUPS)


class AssumptionsForm(GroupedForm, OwnedForm):
    groups = GROUPS
    conditions = {"interest": "yield_curve="} | {
        name: f"{role}!=" for role in TABLE_KINDS for name in _with_adjustments(role)[1:] if name in FIELDS
    }

    class Meta:
        model = AssumptionSet
        fields = FIELDS
        formfield_callback = form_field

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for role in self.fields.keys() & {"yield_curve", *TABLE_KINDS}:
            field: Any = self.fields[role]
            field.queryset = field.queryset.filter(Q(latest=None) | Q(pk=self.initial.get(role)))
            field.empty_label = _("Choose a table") if field.required else _("None")
            if role == "yield_curve":
                field.empty_label = _("None: one interest rate")
