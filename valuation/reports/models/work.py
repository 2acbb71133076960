from django.db import models
from django.utils.translation import gettext_lazy as _

import actuarial
from accounts.models import Owned, User
from jobs.models import Failure
from valuation.runs.models import Run
from web.errors import worded


class WorkStatus(models.TextChoices):
    PENDING = "pending", _("In progress")
    FINISHED = "finished", _("Finished")
    FAILED = "failed", _("Failed")


class Work(Owned):
    """Something that workers make of a finished run."""

    run = models.ForeignKey(Run, models.CASCADE, related_name="%(class)s_set")
    requested_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    status = models.CharField(max_length=10, choices=WorkStatus, default=WorkStatus.PENDING)
    failure = models.CharField(max_length=20, choices=Failure, blank=True)
    problems = models.JSONField(default=list)

    class Meta:
        abstract = True

    @property
    def in_progress(self) -> bool:
        return self.status == WorkStatus.PENDING

    @property
    def is_finished(self) -> bool:
        return self.status == WorkStatus.FINISHED

    @property
    def reasons(self) -> list[str]:
        """Why it failed."""
        problems = [worded(actuarial.Problem.from_json(problem)) for problem in self.problems]
        return problems or ([self.get_failure_display()] if self.failure else [])
