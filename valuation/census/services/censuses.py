"""Making, changing and deleting a census."""

from datetime import date

import pandas as pd
import pyarrow.compute as pc
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.formats import date_format
from django.utils.translation import gettext as _

import actuarial
from accounts import writes
from accounts.access import Actor
from accounts.models import Role
from jobs import services as jobs
from valuation.census import storage
from valuation.census.models import Census, Version
from valuation.census.models.censuses import EARLIEST_DATE, LATEST_DATE
from valuation.census.services.imports import close_imports
from valuation.census.services.versions import count_exited, discard, publish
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
    actor.require(Role.ANALYST)
    close_imports(instance)
    jobs.forget(subject=instance)
    writes.delete(actor=actor, instance=instance)
    discard(instance.version)


@transaction.atomic
def create_census(*, actor: Actor, plan: Plan, name: str, date: date, frame: pd.DataFrame) -> Census:
    """A census from the engine's frame, here and now in one transaction. Files go through `start_import`."""
    census = save_census(actor=actor, instance=Census(plan=plan, name=name, date=date))
    if problems := actuarial.check_census(frame, date, limit=_PROBLEMS_TOLD):
        raise as_validation_error(problems)
    table = storage.as_table(frame)
    for start in range(0, len(table), storage.BLOCK_SIZE):
        storage.append(census.version, census.organisation_id, table.slice(start, storage.BLOCK_SIZE))
    storage.update_statistics(census.version)
    publish(actor=actor, census=census, version=census.version, exited=count_exited(table, date))
    return census


def _move_to_new_date(census: Census) -> None:
    dates = storage.read(census.version, ["birth_date", "hire_date", "exit_date"])
    latest = max(day for name in ("birth_date", "hire_date") if (day := pc.max(dates[name]).as_py()))
    if latest > census.date:
        message = _("A participant was born or hired on %(date)s, so the census date can't be earlier.")
        raise ValidationError({"date": message % {"date": date_format(latest)}})
    census.exited = count_exited(dates, census.date)
    census.members = len(dates) - census.exited
