from django.db import models
from django.utils.translation import gettext_lazy as _

from valuation.reports.models.work import Work, WorkStatus
from valuation.runs import digests
from valuation.runs.models import Run

LANGUAGES = [("id", "Bahasa Indonesia"), ("en", "English")]


class ReportKind(models.TextChoices):
    ACTUARIAL = "actuarial", _("Actuarial report")
    DISCLOSURES = "disclosures", _("Accounting disclosures")
    WORKBOOK = "workbook", _("Workbook of results")


class Report(Work):
    """A PDF or a workbook. Its bytes are in chunks, so that one of any size is written and sent in little memory."""

    kind = models.CharField(max_length=20, choices=ReportKind)
    language = models.CharField(max_length=5, choices=LANGUAGES)
    # Set until the analyses that it needs have ended.
    waiting = models.BooleanField(default=True)
    made_from = models.CharField(max_length=64, blank=True)

    class Meta:
        ordering = ["pk"]
        verbose_name = _("report")
        verbose_name_plural = _("reports")
        constraints = [models.UniqueConstraint(fields=["run", "kind", "language"], name="one_report")]

    def __str__(self) -> str:
        return self.get_kind_display()

    @property
    def filename(self) -> str:
        ending = "xlsx" if self.kind == ReportKind.WORKBOOK else "pdf"
        return f"run-{self.run_id}-{self.kind}-{self.language}.{ending}"

    @property
    def is_current(self) -> bool:
        """False once the run is approved or superseded, or its analyses change."""
        return self.is_finished and self.made_from == sources_digest(self.run)


def sources_digest(run: Run) -> str:
    finished = run.analysis_set.filter(status=WorkStatus.FINISHED)
    return digests.of_data([run.status, run.digest, run.previous_id, list(finished.values_list("pk", flat=True))])


class Chunk(models.Model):
    report = models.ForeignKey(Report, models.CASCADE, related_name="chunks")
    data = models.BinaryField()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return str(self.pk)
