from typing import Any, Self

from django.apps import apps
from django.db import models
from django.utils.translation import gettext_lazy as _


class State(models.TextChoices):
    QUEUED = "queued"
    RUNNING = "running"
    DONE = "done"
    FAILED = "failed"
    CANCELLED = "cancelled"


class Failure(models.TextChoices):
    INPUTS = "inputs", _("The work could not be done with these inputs.")
    CRASHED = "crashed", _("The work stopped on an internal error each time it was tried. The server’s log says where.")
    LOST = "lost", _("The worker stopped each time it tried this work. It may have run out of memory or time.")


class JobQuerySet(models.QuerySet["Job"]):
    def about(self, subject: models.Model) -> Self:
        return self.filter(subject_model=subject._meta.label_lower, subject_id=subject.pk)

    def unfinished(self) -> Self:
        return self.filter(state__in=[State.QUEUED, State.RUNNING])


class Job(models.Model):
    """One step of the work on a subject, such as one part of a run."""

    kind = models.CharField(max_length=100)
    subject_model = models.CharField(max_length=100)
    subject_id = models.BigIntegerField()
    arguments = models.JSONField(default=dict)
    language = models.CharField(max_length=10)
    request_id = models.CharField(max_length=64, blank=True)
    created_at = models.DateTimeField(auto_now_add=True)
    # How many of the subject's jobs were ahead of this one. Low turns go first, so small work overtakes huge work.
    turn = models.PositiveIntegerField()

    state = models.CharField(max_length=10, choices=State, default=State.QUEUED)
    attempts = models.PositiveSmallIntegerField(default=0)
    claim = models.CharField(max_length=64, blank=True)
    heartbeat_at = models.DateTimeField(null=True)
    progress = models.FloatField(default=0)

    failure = models.CharField(max_length=10, choices=Failure, blank=True)
    details = models.JSONField(null=True)

    objects = JobQuerySet.as_manager()

    class Meta:
        default_permissions = ()
        indexes = [models.Index(fields=["state", "turn", "id"]), models.Index(fields=["subject_model", "subject_id"])]

    def __str__(self) -> str:
        return f"{self.kind} {self.pk}"

    def subjects(self) -> models.QuerySet[Any]:
        """The subject, or nothing if it has been deleted."""
        return apps.get_model(self.subject_model)._base_manager.filter(pk=self.subject_id)

    def same_attempt(self) -> JobQuerySet:
        """This job's row, as long as it is still running under the claim that it had when it was read."""
        return Job.objects.filter(pk=self.pk, state=State.RUNNING, claim=self.claim)


def lock(subjects: models.QuerySet[Any]) -> Any:
    """Hold the subject's row until the transaction ends, and return it. Rows that refer to it can still be added."""
    return subjects.select_for_update(no_key=True).first()
