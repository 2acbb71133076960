import json
from functools import cached_property
from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from valuation.reports.models.work import Work
from valuation.runs import digests
from valuation.runs.models import Run


class Kind(models.TextChoices):
    POSITION = "position", _("Funding position")
    ACCOUNTS = "accounts", _("Accounting figures")
    MOVEMENT = "movement", _("Movement of the liability")
    SENSITIVITIES = "sensitivities", _("Sensitivities")
    SCENARIO = "scenario", _("Scenario")


class Analysis(Work):
    """A run has one of each kind, and any number of scenarios. docs/analyses.md lists each kind's result."""

    kind = models.CharField(max_length=20, choices=Kind)
    name = models.CharField(_("name"), max_length=100, blank=True)
    opening = models.ForeignKey(Run, models.SET_NULL, null=True, related_name="+")
    entries = models.JSONField(default=dict)
    # The valuation files on which the run's members are valued again, by name.
    bases = models.JSONField(default=dict)
    # Text, since a JSON column may reorder keys.
    result_text = models.TextField(blank=True)
    engine_version = models.CharField(max_length=20)

    class Meta:
        ordering = ["pk"]
        verbose_name = _("analysis")
        verbose_name_plural = _("analyses")
        constraints = [models.UniqueConstraint(fields=["run", "kind", "name"], name="one_analysis")]

    def __str__(self) -> str:
        return self.name or self.get_kind_display()

    @cached_property
    def result(self) -> Any:
        return json.loads(self.result_text) if self.result_text else None

    @property
    def digest(self) -> str:
        """The audit trail holds it from the moment that the analysis finished."""
        return digests.of_data([self.run_id, self.kind, self.name, self.entries, self.bases, self.result_text])


class Piece(models.Model):
    """One part's share of an analysis, kept until they are all added up."""

    analysis = models.ForeignKey(Analysis, models.CASCADE, related_name="pieces")
    figures = models.JSONField()

    def __str__(self) -> str:
        return str(self.pk)
