"""The kinds of job, and the functions that do them."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from django.utils.functional import Promise

from jobs.models import Job

Work = TypeVar("Work", bound=Callable[..., None])
OnFailure = Callable[[Job, Any], None]


@dataclass(frozen=True)
class Handler:
    work: Callable[..., None]
    label: str | Promise
    on_failure: OnFailure | None


HANDLERS: dict[str, Handler] = {}


def handler(kind: str, *, label: str | Promise, on_failure: OnFailure | None = None) -> Callable[[Work], Work]:
    """Register `work(attempt, subject, **arguments)`, which must be safe to start again after a crash.

    `label` names the step beside the progress bar. `on_failure(job, subject)` is called once, inside the transaction
    that marks the job as failed for good and cancels the subject's other jobs.
    """

    def register(work: Work) -> Work:
        HANDLERS[kind] = Handler(work, label, on_failure)
        return work

    return register
