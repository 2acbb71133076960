from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from valuation.plans import units
from valuation.plans.models.plans import Plan

EXITS = [
    ("retirement", _("Retirement")),
    ("death", _("Death in service")),
    ("disability", _("Disability")),
    ("withdrawal", _("Withdrawal")),
]
FORMS = [
    ("pension", _("Pension for life")),
    ("deferred_pension", _("Deferred pension")),
    ("spouse_pension", _("Spouse's pension")),
    ("lump_sum", _("Lump sum")),
]
SALARIES = [
    ("final", _("Final salary")),
    ("final_average", _("Final average salary")),
    ("career_average", _("Career average salary")),
    ("none", _("None: flat amounts")),
]
PERIODS = [("year", _("A year's salary")), ("month", _("A month's salary"))]
SERVICES = [("actual", _("Actual service")), ("projected", _("Projected to retirement age"))]
ATTRIBUTIONS = [("service", _("Evenly over service")), ("formula", _("By the benefit formula"))]
# What these fields are called in a benefit of flat amounts.
FLAT_LABELS = {
    "accrual": _("Amount for each year of service"),
    "earlier_rate": _("Earlier amount for each year"),
    "factor_cap": _("Highest amount from the formula"),
}


def _optional(label: Any, help_text: Any) -> "models.FloatField[float | None, float | None]":
    return models.FloatField(label, null=True, blank=True, help_text=help_text)


class Benefit(models.Model):
    percentages = units.PERCENTAGES

    plan = models.ForeignKey(Plan, models.CASCADE, related_name="benefits", verbose_name=_("plan"))
    name = models.CharField(_("name"), max_length=200)
    on = models.CharField(
        _("paid on"), max_length=20, choices=EXITS, help_text=_("All the benefits that apply to an exit add up.")
    )
    form = models.CharField(
        _("paid as"),
        max_length=20,
        choices=FORMS,
        default="pension",
        help_text=_("A pension's amount is yearly. A deferred one starts at the normal retirement age."),
    )

    salary = models.CharField(
        _("salary basis"), max_length=20, choices=SALARIES, default="final", help_text=_("What the formula multiplies.")
    )
    average_years = models.PositiveSmallIntegerField(
        _("years averaged"), null=True, blank=True, help_text=_("The last so many years of salary.")
    )
    salary_period = models.CharField(
        _("salary period"),
        max_length=10,
        choices=PERIODS,
        default="year",
        help_text=_("Severance is usually stated in months of salary."),
    )
    accrual = models.FloatField(
        _("accrual rate"), default=0, blank=True, help_text=_("Earned by each year of service.")
    )
    earlier_rate = _optional(_("earlier accrual rate"), _("If the plan was amended: the rate for service before then."))
    earlier_until = models.DateField(
        _("earlier rate until"), null=True, blank=True, help_text=_("The day on which the present rate began.")
    )
    steps = models.JSONField(
        _("steps by service"),
        default=list,
        blank=True,
        help_text=_("One step a line, as years of service and a multiple: “3: 9” adds 9 salaries from 3 years on."),
    )
    service = models.CharField(
        _("service counted"),
        max_length=10,
        choices=SERVICES,
        default="actual",
        help_text=_("Death and disability pensions often count the years that the member would have served."),
    )
    share = models.FloatField(_("share paid"), default=1, help_text=_("Such as 60 per cent for a widow's pension."))
    early_reduction = models.FloatField(
        _("early reduction"), default=0, blank=True, help_text=_("Taken off for each year before the retirement age.")
    )

    from_age = _optional(_("from age"), _("Empty means the normal retirement age on retirement, and else any age."))
    below_age = _optional(_("below age"), _("Not paid on an exit at this age or later."))
    from_service = _optional(_("from years of service"), _("The vesting period."))
    below_service = _optional(_("below years of service"), _("Not paid with this much service or more."))

    service_cap = _optional(_("most years counted"), _("Longer service earns nothing more."))
    factor_cap = _optional(_("highest share of salary"), _("The most that accrual and steps can come to."))
    min_amount = _optional(_("least amount"), _("Before the share paid and the early reduction. Yearly for a pension."))
    max_amount = _optional(
        _("greatest amount"), _("Before the share paid and the early reduction. Yearly for a pension.")
    )

    attribution = models.CharField(
        _("attribution"),
        max_length=10,
        choices=ATTRIBUTIONS,
        default="service",
        help_text=_("How the unit credit methods decide what has been earned so far."),
    )
    attribution_years = _optional(
        _("only the last years"), _("Attribute to so many years before the exit, such as 24 for severance.")
    )

    class Meta:
        ordering = ["pk"]
        verbose_name = pgettext_lazy("of a plan", "benefit")
        verbose_name_plural = pgettext_lazy("of a plan", "benefits")

    def __str__(self) -> str:
        return self.name

    def terms(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in TERMS}


TERMS = [field.name for field in Benefit._meta.concrete_fields if field.name not in ("id", "plan")]
