"""What someone who owns the database can do, and the application can't."""

from contextlib import contextmanager
from unittest import mock

from django.db import connection
from django.db.backends.base.operations import BaseDatabaseOperations

_TRIGGERS = {
    "sqlite": "SELECT 'DROP TRIGGER ' || name, sql FROM sqlite_master WHERE type = 'trigger'",
    "postgresql": """
        SELECT format('DROP TRIGGER %I ON %s', tgname, tgrelid::regclass), pg_get_triggerdef(oid)
        FROM pg_trigger WHERE NOT tgisinternal
    """,
}


@contextmanager
def without_triggers():
    """Inside the block, append-only tables can be changed."""
    with connection.cursor() as cursor:
        cursor.execute(_TRIGGERS[connection.vendor])
        triggers = cursor.fetchall()
    _execute(drop for drop, _ in triggers)
    try:
        yield
    finally:
        _execute(create for _, create in triggers)


def _execute(statements):
    with connection.cursor() as cursor:
        for statement in statements:
            cursor.execute(statement)


def flushing_past_the_triggers():
    """Django empties every table after a test that commits, which the audit trail refuses."""
    flush = without_triggers()(BaseDatabaseOperations.execute_sql_flush)
    return mock.patch.object(BaseDatabaseOperations, "execute_sql_flush", flush)
