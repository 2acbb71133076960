"""Making, changing and deleting a census, and putting a filled version in its place."""

from datetime import date

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.formats import date_format
from django.utils.translation import gettext as _

import actuarial
from accounts import audit, writes
from accounts.access import Actor
from accounts.models import Role
from jobs import services as jobs
from valuation.census import storage
from valuation.census.models import Census, Version
from valuation.census.models.censuses import EARLIEST_DATE, LATEST_DATE
from valuation.plans.models import Plan
from web.errors import as_validation_error

_PROBLEMS_TOLD = 100


def save_census(*, actor: Actor, instance: Census) -> Census:
    actor.require(Role.ANALYST)
    if instance.date and not EARLIEST_DATE <= instance.date <= LATEST_DATE:
        raise ValidationError({"date": _("Enter a date from 1800 to 2200.")})
    # Outside the transaction, since it reads every participant. If they change meanwhile, so does the revision.
    if instance.size and not Census.objects.filter(pk=instance.pk, date=instance.date).exists():
        _move_to_new_date(instance)
    with transaction.atomic():
        if instance._state.adding:
            instance.version = Version.objects.create()
        return writes.save(actor=actor, instance=instance)


@transaction.atomic
def delete_census(*, actor: Actor, instance: Census) -> None:
    version = instance.version
    writes.delete(actor=actor, instance=instance)
    jobs.forget(subject=instance)
    discard(version)


@transaction.atomic
def create_census(*, actor: Actor, plan: Plan, name: str, date: date, frame: pd.DataFrame) -> Census:
    """A census from the engine's frame, here and now in one transaction. Files go through `start_import`."""
    census = save_census(actor=actor, instance=Census(plan=plan, name=name, date=date))
    if problems := actuarial.check_census(frame, date, limit=_PROBLEMS_TOLD):
        raise as_validation_error(problems)
    table = storage.as_table(frame)
    for start in range(0, len(table), storage.BLOCK_SIZE):
        storage.append(census.version, census.organisation_id, table.slice(start, storage.BLOCK_SIZE))
    publish(actor=actor, census=census, version=census.version, exited=count_exited(table, date))
    return census


def publish(*, actor: Actor, census: Census, version: Version, exited: int, **details: object) -> None:
    """Let a locked census show a filled version."""
    replaced, before = census.version, _counts(census)
    census.version, census.members, census.exited = version, version.next_position - exited, exited
    census.revision += 1
    census.save()
    audit.record(actor, "imported", census, before=before, after=_counts(census), **details)
    if replaced != version:
        discard(replaced)


def discard(version: Version) -> None:
    """Have a worker delete a version that no census shows."""
    if version.next_position:
        jobs.enqueue("census.discard", subject=version)
    else:
        version.delete()


def count_exited(table: pa.Table, day: date) -> int:
    return pc.sum(pc.less_equal(table["exit_date"], day), min_count=0).as_py()


def _counts(census: Census) -> dict[str, int]:
    return {"members": census.members, "exited": census.exited}


def _move_to_new_date(census: Census) -> None:
    dates = storage.read(census.version, ["birth_date", "hire_date", "exit_date"])
    latest = max(day for name in ("birth_date", "hire_date") if (day := pc.max(dates[name]).as_py()))
    if latest > census.date:
        message = _("A participant was born or hired on %(date)s, so the census date can't be earlier.")
        raise ValidationError({"date": message % {"date": date_format(latest)}})
    census.exited = count_exited(dates, census.date)
    census.members = len(dates) - census.exited
