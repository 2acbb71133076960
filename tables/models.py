"""Stored tables of mortality, exit rates, merit levels and spot rates."""

import math
from collections.abc import Iterator
from typing import Any, Self

from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.access import Actor
from accounts.models import Organisation, Owned, OwnedQuerySet
from actuarial.shipped import SHIPPED_TABLES
from actuarial.translation import translate
from spreadsheets.rates.model import LAST_YEAR
from web.language import reader_language

COLUMN_LABELS = {"all": _("Everyone"), "male": _("Male"), "female": _("Female")}


class Kind(models.TextChoices):
    MORTALITY = "mortality", _("Mortality")
    EXIT = "exit", _("Exit rates")
    MERIT = "merit", _("Merit scale")
    YIELD_CURVE = "yield_curve", _("Yield curve")


class Index(models.TextChoices):
    AGE = "age", _("Age")
    SERVICE = "service", _("Years of service")
    TERM = "term", _("Term in years")


INDEXES = {
    Kind.MORTALITY: [Index.AGE],
    Kind.EXIT: [Index.AGE, Index.SERVICE],
    Kind.MERIT: [Index.AGE, Index.SERVICE],
    Kind.YIELD_CURVE: [Index.TERM],
}


class RateTableQuerySet(OwnedQuerySet["RateTable"]):
    def of(self, actor: Actor) -> Self:
        """The organisation's tables, and the shipped ones."""
        return self.filter(models.Q(organisation=actor.organisation) | models.Q(organisation=None))


class RateTable(Owned):
    """A table keeps its id for life. Rates that a run has used are set aside as a row of their own when they change."""

    organisation = models.ForeignKey(  # type: ignore[assignment]
        Organisation, models.PROTECT, null=True, related_name="+", editable=False, verbose_name=_("organisation")
    )
    name = models.CharField(_("name"), max_length=150)
    kind = models.CharField(
        _("kind"), max_length=20, choices=Kind, help_text=_("Exit rates serve withdrawal, disability and retirement.")
    )
    description = models.TextField(
        _("source and notes"), max_length=5000, blank=True, help_text=_("Where the rates come from, for the auditor.")
    )
    by = models.CharField(_("rows by"), max_length=10, choices=Index, default=Index.AGE)
    first = models.PositiveSmallIntegerField(_("first row"))
    # {"all": [...]} or {"male": [...], "female": [...]}: fractions, one for each year from `first`.
    rates = models.JSONField(_("rates"))
    shipped_name = models.CharField(_("shipped name"), max_length=50, blank=True, editable=False)
    version = models.PositiveIntegerField(_("version"), default=1, editable=False)
    used = models.BooleanField(_("used by a run"), default=False, editable=False)
    latest = models.ForeignKey(
        "self", models.CASCADE, null=True, editable=False, related_name="earlier", verbose_name=_("latest version")
    )

    objects = RateTableQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        verbose_name = _("rate table")
        verbose_name_plural = _("rate tables")
        ordering = ["name", "-version", "pk"]
        constraints = [
            models.UniqueConstraint(fields=["shipped_name"], condition=~models.Q(shipped_name=""), name="shipped_once")
        ]

    def __str__(self) -> str:
        # Runs freeze this label, so it is the same in every language.
        return self.name if self.version == 1 and self.latest_id is None else f"{self.name} (v{self.version})"

    def get_absolute_url(self) -> str:
        return reverse("tables:detail", args=[self.pk])

    @property
    def read_only(self) -> bool:
        return bool(self.shipped_name) or self.latest_id is not None

    @property
    def notes(self) -> str:
        """The source in the reader's language."""
        if shipped := SHIPPED_TABLES.get(self.shipped_name):
            return f"{shipped.publisher}. {translate(shipped.caveat, reader_language())}"
        return self.description

    @property
    def columns(self) -> dict[str, list[float]]:
        """The rates with men first. PostgreSQL doesn't keep the order of a JSON object's keys."""
        return {key: self.rates[key] for key in COLUMN_LABELS if key in self.rates}

    @property
    def index(self) -> range:
        return range(self.first, self.first + len(next(iter(self.rates.values()))))

    @property
    def last(self) -> int:
        return self.index[-1]

    def rows(self) -> Iterator[tuple[Any, ...]]:
        return zip(self.index, *self.columns.values(), strict=True)

    def versions(self) -> list["RateTable"]:
        """The latest first."""
        latest = self.latest or self
        return [latest, *latest.earlier.order_by("-version")]

    def by_year(self, sex: str) -> dict[int, float]:
        return dict(zip(self.index, self.rates.get(sex) or self.rates["all"], strict=True))

    def as_input(self) -> str | list[float] | dict[str, Any]:
        """What a valuation file holds: a shipped table's name, a list of spot rates, or the table inline."""
        if self.shipped_name:
            return self.shipped_name
        if self.kind == Kind.YIELD_CURVE:
            return list(self.rates["all"])
        return {"name": str(self), "by": self.by, "first": self.first, **self.columns}

    def audited_fields(self) -> dict[str, Any]:
        """Row by row, so that an event shows just the rates that changed."""
        fields = super().audited_fields()
        del fields["rates"]
        return fields | {f"rates.{index}": rates for index, *rates in self.rows()}

    def clean(self) -> None:
        if self.kind not in INDEXES or self.rates is None or not isinstance(self.first, int):
            return  # the fields' own validation reports these
        if self.by not in INDEXES[Kind(self.kind)]:
            message = _("Mortality goes by age, a yield curve by term, and other tables by age or by service.")
            raise ValidationError({"by": message})
        if not _well_formed(self.rates):
            message = _("Give one column of numbers for everyone, or one for each sex, of the same length.")
            raise ValidationError({"rates": message})
        if self.kind == Kind.YIELD_CURVE and (self.first != 1 or "all" not in self.rates):
            raise ValidationError({"rates": _("A yield curve has one column, which starts at the term of 1 year.")})
        if self.last > LAST_YEAR:
            raise ValidationError({"rates": _("A table can't go past %(last)s years.") % {"last": LAST_YEAR}})
        if faults := list(self._rates_out_of_range()):
            raise ValidationError({"rates": faults})

    def _rates_out_of_range(self) -> Iterator[str]:
        if self.kind == Kind.MERIT:
            within, rule = (lambda level: 0 < level < math.inf), _("A merit level must be above 0.")
        elif self.kind == Kind.YIELD_CURVE:
            within, rule = (lambda rate: -1 < rate < 1), _("A spot rate is a fraction: 0.07 for 7 per cent.")
        else:
            within, rule = (lambda rate: 0 <= rate <= 1), _("A rate must lie between 0 and 1.")
        for key, column in self.columns.items():
            for index, value in zip(self.index, column, strict=True):
                if not within(value):
                    yield f"{self.get_by_display()} {index}, {COLUMN_LABELS[key]}: {value}. {rule}"


class Upload(Owned):
    """A file that waits while its sender looks at the preview."""

    name = models.CharField(_("name"), max_length=255)
    content = models.BinaryField()

    def __str__(self) -> str:
        return self.name


def _well_formed(rates: Any) -> bool:
    return (
        isinstance(rates, dict)
        and set(rates) in ({"all"}, {"male", "female"})
        and all(isinstance(column, list) and column for column in rates.values())
        and len({len(column) for column in rates.values()}) == 1
        and all(type(value) in (int, float) for column in rates.values() for value in column)
    )
