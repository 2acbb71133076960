"""The census's work on the workers."""

from django.utils.translation import gettext_lazy as _

from jobs.attempts import Attempt
from jobs.registry import handler
from valuation.census import importing, review, storage
from valuation.census.models import Census, Version

handler("census.preview", label=_("Checking the file"), on_failure=importing.mark_failed)(importing.read)
handler("census.import", label=_("Importing"), on_failure=importing.mark_failed)(importing.read)
handler("census.screen", label=_("Screening"))(review.work_out)


@handler("census.copy", label=_("Indexing"))
def restore_copies(attempt: Attempt, census: Census) -> None:
    for number in storage.blocks_without_copy(census.version):
        with importing.taking_turns(attempt) as locked:
            if number in storage.blocks_without_copy(locked.version):
                storage.restore_copy(locked.version, number)


@handler("census.discard", label=_("Clearing old rows"))
def discard(attempt: Attempt, version: Version) -> None:
    for start in range(0, version.next_position, storage.BLOCK_SIZE):
        with importing.taking_turns(attempt):
            version.participants.filter(position__gte=start, position__lt=start + storage.BLOCK_SIZE).delete()
            storage.drop_copies(version, [start])
    with attempt.finishing():
        version.delete()
