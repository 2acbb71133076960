"""Linking events, one writer at a time, without ever making a transaction wait for the chain.

A service holds row locks when it records an event, and may take more afterwards, so waiting for the chain there could
deadlock. A writer that finds the chain busy stores its event unnumbered and links it after its commit, when it holds
nothing. Should it die in between, the chain's next writer links it. SQLite has one writer anyway.
"""

from django.db import connection, transaction

from accounts.models import AuditChain, AuditEvent

_LOCK_SPACE = 7001  # Any number that nothing else uses for advisory locks.


def append(event: AuditEvent) -> None:
    if _take(event.chain, wait=False):
        head = _link_waiting(event.chain)
        _link(head, event)
        head.save()
    else:
        event.digest = event.digest_after("")
        event.save()
        transaction.on_commit(lambda: _catch_up(event.chain), robust=True)


@transaction.atomic
def _catch_up(chain: int) -> None:
    _take(chain, wait=True)
    _link_waiting(chain).save()


def _take(chain: int, *, wait: bool) -> bool:
    """Hold the chain until the transaction ends."""
    if connection.vendor != "postgresql":
        return True
    function = "pg_advisory_xact_lock" if wait else "pg_try_advisory_xact_lock"
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {function}(%s, %s::integer)", [_LOCK_SPACE, chain])
        return wait or cursor.fetchone()[0]


def _link_waiting(chain: int) -> AuditChain:
    head = AuditChain.objects.filter(pk=chain).first() or AuditChain(pk=chain)
    # Sorted here, since ORDER BY tempts the database to walk the whole chain by its other index.
    waiting = AuditEvent.objects.filter(chain=chain, number=None).order_by()
    for event in sorted(waiting, key=lambda event: event.pk):
        if event.digest == event.digest_after(""):  # One that was altered stays out, for verification to find.
            _link(head, event)
    return head


def _link(head: AuditChain, event: AuditEvent) -> None:
    event.number = head.length = head.length + 1
    event.digest = head.digest = event.digest_after(head.digest)
    event.save()
