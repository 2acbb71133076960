"""How far the work on a subject has come, for templates/jobs/progress.html and the API."""

from dataclasses import dataclass

from django.db import models
from django.db.models import Avg, Max

from jobs.models import Job, State
from jobs.registry import HANDLERS


@dataclass(frozen=True)
class Progress:
    step: str
    percent: int
    waiting: bool
    """No worker has started on this step."""


def progress_of(subject: models.Model) -> Progress | None:
    """The earliest unfinished step, with all the jobs of its kind counted together. None when nothing is left."""
    jobs = Job.objects.about(subject)
    current = jobs.unfinished().order_by("pk").first()
    if current is None:
        return None
    step = jobs.filter(kind=current.kind).exclude(state__in=[State.FAILED, State.CANCELLED])
    figures = step.aggregate(share=Avg("progress", default=0), tried=Max("attempts"))
    return Progress(str(HANDLERS[current.kind].label), int(100 * figures["share"]), waiting=not figures["tried"])


def failure_of(subject: models.Model) -> Job | None:
    """The job that failed, for its `failure` and `details`."""
    return Job.objects.about(subject).filter(state=State.FAILED).last()
