"""Reading and replacing whole tables, on SQLite and PostgreSQL."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any

from django.apps import apps
from django.contrib.auth import get_user_model
from django.contrib.sessions.models import Session
from django.core.management.color import no_style
from django.db import DEFAULT_DB_ALIAS, connection, connections, models, transaction

ROWS_PER_BATCH = 2000
quote = connection.ops.quote_name


def stored_models() -> list[type[models.Model]]:
    """One model a table. Sessions are left out: a backup shouldn't let its reader in."""
    every = apps.get_models(include_auto_created=True)
    return [model for model in every if model._meta.managed and not model._meta.proxy and model is not Session]


def is_in_use() -> bool:
    return get_user_model()._base_manager.exists()


@contextmanager
def snapshot() -> Iterator[None]:
    """A transaction that sees one moment and holds up no writer."""
    if connection.vendor == "sqlite":
        with connection.cursor() as cursor:
            cursor.execute("BEGIN DEFERRED")  # `atomic` would take the write lock.
            try:
                yield
            finally:
                cursor.execute("ROLLBACK")
    else:
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            yield


def batches(model: type[models.Model]) -> Iterator[list[tuple[Any, ...]]]:
    fields = _fields(model)
    size = 1 if any(isinstance(field, models.BinaryField) for field in fields) else ROWS_PER_BATCH
    rows = model._base_manager.order_by("pk").values_list(*(field.attname for field in fields)).iterator(size)
    while batch := list(islice(rows, size)):
        yield batch


def empty() -> None:
    """Delete every row, past the triggers that keep history append-only. Call it inside a transaction."""
    tables = [model._meta.db_table for model in [*stored_models(), Session]]
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            triggers = cursor.execute("SELECT name, sql FROM sqlite_master WHERE type = 'trigger'").fetchall()
            before = [f"DROP TRIGGER {quote(name)}" for name, _definition in triggers]
            after = [definition for _name, definition in triggers]
        else:
            before = [f"ALTER TABLE {quote(table)} DISABLE TRIGGER USER" for table in tables]
            after = [f"ALTER TABLE {quote(table)} ENABLE TRIGGER USER" for table in tables]
        for statement in [*before, *connection.ops.sql_flush(no_style(), tables), *after]:
            cursor.execute(statement)


def insert(model: type[models.Model], rows: Iterable[list[Any]]) -> None:
    """Store rows exactly as they are. `bulk_create` would stamp them with today's date."""
    fields = _fields(model)
    target = f"{quote(model._meta.db_table)} ({', '.join(quote(field.column) for field in fields)})"
    database = connections[DEFAULT_DB_ALIAS]
    values = ([_stored(field, value, database) for field, value in zip(fields, row, strict=True)] for row in rows)
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.executemany(f"INSERT INTO {target} VALUES ({', '.join(['%s'] * len(fields))})", values)
        else:
            with database.wrap_database_errors, cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in values:
                    copy.write_row(row)
        for statement in connection.ops.sequence_reset_sql(no_style(), [model]):
            cursor.execute(statement)


def _fields(model: type[models.Model]) -> list[Any]:
    return [field for field in model._meta.local_concrete_fields if not field.generated]


def _stored(field: Any, value: Any, database: Any) -> Any:
    if value is None and field.null:
        return None
    return field.get_db_prep_value(field.to_python(value), database)
