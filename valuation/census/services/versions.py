"""Putting a filled version in a census's place, and letting go of one that nobody sees."""

from datetime import date

import pyarrow as pa
import pyarrow.compute as pc

from accounts import audit
from accounts.access import Actor
from jobs import services as jobs
from valuation.census.models import Census, Version


def publish(*, actor: Actor, census: Census, version: Version, exited: int, **details: object) -> None:
    """The census must be locked. `details` go into the one audit event."""
    replaced, before = census.version, _counts(census)
    census.version, census.members, census.exited = version, version.next_position - exited, exited
    census.revision += 1
    census.save()
    if replaced != version:
        discard(replaced)
    audit.record(actor, "imported", census, before=before, after=_counts(census), **details)


def discard(version: Version | None) -> None:
    """A worker deletes its rows, a block at a time."""
    if version is not None:
        jobs.enqueue("census.discard", subject=version)


def count_exited(table: pa.Table, day: date) -> int:
    return pc.sum(pc.less_equal(table["exit_date"], day), min_count=0).as_py()


def _counts(census: Census) -> dict[str, int]:
    return {"members": census.members, "exited": census.exited}
