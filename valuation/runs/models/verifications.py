from typing import Self

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from accounts.access import Actor
from accounts.models import User
from valuation.runs.findings import Finding
from valuation.runs.models.runs import Run


class Verdict(models.TextChoices):
    PENDING = "pending", _("Checking")
    INTACT = "intact", _("Intact")
    DIFFERENT = "valued_differently", _("Intact, but valued differently today")
    ALTERED = "altered", pgettext_lazy("verdict", "Altered")
    FAILED = "failed", _("The check could not be completed")


class VerificationQuerySet(models.QuerySet["Verification"]):
    def of(self, actor: Actor) -> Self:
        return self.filter(run__organisation=actor.organisation)


class Verification(models.Model):
    """One check of a run, asked for on its page or through the API."""

    run = models.ForeignKey(Run, models.CASCADE, related_name="verifications")
    requested_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)
    verdict = models.CharField(max_length=20, choices=Verdict, default=Verdict.PENDING)
    findings = models.JSONField(default=list)

    objects = VerificationQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.get_verdict_display()

    @property
    def in_progress(self) -> bool:
        return self.verdict == Verdict.PENDING

    @property
    def messages(self) -> list[str]:
        return [str(Finding(**finding)) for finding in self.findings]
