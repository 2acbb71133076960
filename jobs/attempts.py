"""What a handler is given, and what it may raise."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.db import transaction
from django.db.models.functions import Now

from jobs.models import Job, State, lock

SECONDS_BETWEEN_REPORTS = 0.25


class RefusedError(Exception):
    """The inputs are at fault, so the job fails at once. After any other exception it is tried again."""

    def __init__(self, *, details: Any) -> None:
        super().__init__(details)
        self.details = details


class ClaimLostError(BaseException):
    """The job was cancelled or given to another worker. Not an `Exception`, so that no handler swallows it."""


class Attempt:
    """One worker's hold on a job."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self._next_report = 0.0

    def progress(self, done: float, total: float) -> None:
        """Report how far the job is, and stop here if it is no longer wanted. Call it outside transactions."""
        if time.monotonic() >= self._next_report:
            self._update(progress=min(done / total, 1) if total else 0)
            self._next_report = time.monotonic() + SECONDS_BETWEEN_REPORTS

    @contextmanager
    def holding(self) -> Iterator[Any]:
        """A transaction that is entered only while this attempt has the claim. Gives the subject, fresh and locked."""
        with transaction.atomic():
            subject = lock(self.job.subjects())
            if subject is None:
                raise ClaimLostError
            self._update()
            yield subject
            # Heartbeats had to wait for this transaction, however long it was.
            self.job.same_attempt().update(heartbeat_at=Now())

    @contextmanager
    def finishing(self) -> Iterator[Any]:
        """Like `holding`, and ends the job: what is written here is committed exactly once."""
        with self.holding() as subject:
            self._update(state=State.DONE, progress=1)
            yield subject

    def _update(self, **values: Any) -> None:
        if not self.job.same_attempt().update(heartbeat_at=Now(), **values):
            raise ClaimLostError
