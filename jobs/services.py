"""Asking for work, stopping it and asking again. Callers check roles and write audit events."""

from typing import Any

from django.conf import settings
from django.db import models, transaction
from django.utils.translation import get_language

from jobs.broker import wake_after_commit
from jobs.context import current_labels
from jobs.models import Job, JobQuerySet, State, lock
from jobs.registry import HANDLERS


def enqueue(kind: str, *, subject: models.Model, **arguments: Any) -> Job:
    """Record a job in the caller's transaction. The arguments are stored as JSON."""
    if kind not in HANDLERS:
        raise LookupError(f"No handler is registered for {kind!r}.")
    job = Job.objects.create(
        kind=kind,
        subject_model=subject._meta.label_lower,
        subject_id=subject.pk,
        arguments=arguments,
        language=get_language() or settings.LANGUAGE_CODE,
        request_id=str(current_labels().get("request", "")),
        turn=Job.objects.about(subject).filter(state=State.QUEUED).count(),
    )
    wake_after_commit()
    return job


@transaction.atomic
def cancel(*, subject: models.Model) -> bool:
    """Stop the subject's unfinished jobs, none of which can commit anything afterwards. False if there were none."""
    return _locked_jobs(subject).unfinished().update(state=State.CANCELLED) > 0


@transaction.atomic
def retry(*, subject: models.Model) -> bool:
    """Queue the subject's failed and cancelled jobs again, and keep the finished ones. False if there were none."""
    stopped = _locked_jobs(subject).filter(state__in=[State.FAILED, State.CANCELLED])
    count = stopped.update(state=State.QUEUED, attempts=0, progress=0, failure="", details=None)
    wake_after_commit(count)
    return count > 0


@transaction.atomic
def forget(*, subject: models.Model) -> None:
    """Stop and delete the subject's jobs, before the subject is deleted or its work starts afresh."""
    _locked_jobs(subject).delete()


def _locked_jobs(subject: models.Model) -> JobQuerySet:
    lock(type(subject)._base_manager.filter(pk=subject.pk))
    return Job.objects.about(subject)
