"""The census's work on the workers."""

from django.utils.translation import gettext_lazy as _

from jobs.attempts import Attempt
from jobs.registry import handler
from valuation.census import storage
from valuation.census.models import Version


@handler("census.discard", label=_("Clearing old rows"))
def discard(attempt: Attempt, version: Version) -> None:
    for start in range(0, version.next_position, storage.BLOCK_SIZE):
        positions = range(start, start + storage.BLOCK_SIZE)
        with attempt.holding():
            version.participants.filter(position__gte=positions.start, position__lt=positions.stop).delete()
            storage.drop_copies(version, [start])
    with attempt.finishing():
        version.delete()
