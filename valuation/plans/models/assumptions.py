from typing import Any

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.models import Owned
from tables.models import RateTable
from valuation.plans import units

# Each role that a table can play, and the kinds that fit it. The first is the kind of a table imported for it.
TABLE_KINDS = {
    "merit": ["merit"],
    "mortality": ["mortality"],
    "pensioner_mortality": ["mortality"],
    "disabled_mortality": ["mortality"],
    "withdrawal": ["exit", "mortality"],
    "disability": ["exit", "mortality"],
    "retirement": ["exit", "mortality"],
}
AGE_RULES = [("nearest", _("Nearest birthday")), ("last", _("Last birthday"))]
EXIT_TIMINGS = [("start", _("Start of the year")), ("middle", _("Middle of the year")), ("end", _("End of the year"))]
EXIT_RATES = [("dependent", _("Dependent: used as they are")), ("independent", _("Independent: each acting alone"))]
SALARIES_AT_EXIT = [("last_year", _("That of the year just ended")), ("current", _("With that day's raise"))]


def _table(kinds: list[str], label: Any, help_text: Any, *, optional: bool = True) -> Any:
    return models.ForeignKey(
        RateTable,
        models.PROTECT,
        null=optional,
        blank=optional,
        related_name="+",
        limit_choices_to={"kind__in": kinds},
        verbose_name=label,
        help_text=help_text,
    )


def _scale() -> "models.FloatField[float, float]":
    return models.FloatField(_("scale"), default=1, help_text=_("Every rate is multiplied by this."))


def _age_shift() -> "models.SmallIntegerField[int, int]":
    return models.SmallIntegerField(_("age shift"), default=0, help_text=_("1 reads the rate of one year older."))


class AssumptionSet(Owned):
    percentages = units.PERCENTAGES

    name = models.CharField(_("name"), max_length=200)

    interest = models.FloatField(
        _("interest rate"), null=True, blank=True, help_text=_("The yearly rate at which payments are discounted.")
    )
    yield_curve = _table(["yield_curve"], _("yield curve"), _("Spot rates by term. Choose none to type one rate."))
    salary_growth = models.FloatField(
        _("salary growth"), default=0, help_text=_("Each year, on top of any merit scale.")
    )
    merit = _table(TABLE_KINDS["merit"], _("merit scale"), _("Raises that come with age or service."))
    merit_scale, merit_age_shift = _scale(), _age_shift()

    mortality = _table(TABLE_KINDS["mortality"], _("mortality in service"), _("For active members."), optional=False)
    mortality_scale, mortality_age_shift = _scale(), _age_shift()
    pensioner_mortality = _table(
        TABLE_KINDS["pensioner_mortality"],
        _("mortality out of service"),
        _("For pensioners, deferred members and spouses. If none, the same as in service."),
    )
    pensioner_mortality_scale, pensioner_mortality_age_shift = _scale(), _age_shift()
    disabled_mortality = _table(
        TABLE_KINDS["disabled_mortality"], _("mortality of the disabled"), _("If none, the same as out of service.")
    )
    disabled_mortality_scale, disabled_mortality_age_shift = _scale(), _age_shift()

    withdrawal = _table(TABLE_KINDS["withdrawal"], _("withdrawal rates"), _("If none, nobody resigns."))
    withdrawal_scale, withdrawal_age_shift = _scale(), _age_shift()
    disability = _table(TABLE_KINDS["disability"], _("disability rates"), _("Often a tenth of a mortality table."))
    disability_scale, disability_age_shift = _scale(), _age_shift()
    retirement = _table(TABLE_KINDS["retirement"], _("early retirement rates"), _("If none, nobody retires early."))
    retirement_scale, retirement_age_shift = _scale(), _age_shift()

    married = models.FloatField(_("share married"), default=1, help_text=_("Members who leave a spouse."))
    spouse_age_gap = models.SmallIntegerField(
        _("husband older by"), default=0, help_text=_("Whole years between husband and wife.")
    )

    age_rule = models.CharField(
        _("age"), max_length=10, choices=AGE_RULES, default="nearest", help_text=_("How ages become whole years.")
    )
    exit_timing = models.CharField(
        _("time of exits"),
        max_length=10,
        choices=EXIT_TIMINGS,
        default="middle",
        help_text=_("When death, disability and withdrawal happen."),
    )
    exit_rates = models.CharField(
        _("kind of exit rates"),
        max_length=12,
        choices=EXIT_RATES,
        default="dependent",
        help_text=_("Independent rates are lowered to allow for each other."),
    )
    salary_at_exit = models.CharField(
        _("salary at exit"),
        max_length=10,
        choices=SALARIES_AT_EXIT,
        default="last_year",
        help_text=_("Which salary counts on an exit at an anniversary of the valuation date."),
    )

    class Meta:
        ordering = ["name", "pk"]
        verbose_name = _("assumption set")
        verbose_name_plural = _("assumption sets")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("plans:assumptions-detail", args=[self.pk])
