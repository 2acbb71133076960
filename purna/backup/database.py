"""Reading and replacing whole tables, on SQLite and PostgreSQL."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any

from django.core.management.color import no_style
from django.db import DEFAULT_DB_ALIAS, OperationalError, connection, connections, models, transaction

ROWS_PER_BATCH = 2000
LOCK_ATTEMPTS = 120
quote = connection.ops.quote_name


def columns(model: type[models.Model]) -> dict[str, Any]:
    """The stored fields, by the names of their columns."""
    return {str(field.column): field for field in model._meta.concrete_fields if not field.generated}


@contextmanager
def snapshot() -> Iterator[None]:
    """A transaction that sees one moment and holds up no writer."""
    if connection.vendor == "sqlite":
        _execute("BEGIN DEFERRED")  # `atomic` would take the write lock.
        try:
            yield
        finally:
            _execute("ROLLBACK")
    else:
        with transaction.atomic():
            _execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            yield


def batches(model: type[models.Model]) -> Iterator[list[tuple[Any, ...]]]:
    fields = columns(model).values()
    size = 1 if any(isinstance(field, models.BinaryField) for field in fields) else ROWS_PER_BATCH
    rows = model._base_manager.order_by("pk").values_list(*(field.attname for field in fields)).iterator(size)
    while batch := list(islice(rows, size)):
        yield batch


def lock(tables: list[str]) -> None:
    """Have the tables alone until the transaction ends. On SQLite, every transaction already does."""
    if connection.vendor == "sqlite":
        return
    # Give way sooner than PostgreSQL looks for deadlocks, so that it never has to fail someone's request.
    _execute("SET LOCAL lock_timeout = '250ms'")
    for attempt in range(1, LOCK_ATTEMPTS + 1):
        try:
            with transaction.atomic():
                _execute(f"LOCK TABLE {', '.join(map(quote, tables))}")
            return
        except OperationalError:
            if attempt == LOCK_ATTEMPTS:
                raise


def empty(tables: list[str]) -> None:
    """Delete every row, past the triggers that keep history append-only. Call it inside a transaction."""
    if connection.vendor == "sqlite":
        triggers = _execute("SELECT name, sql FROM sqlite_master WHERE type = 'trigger'")
        before = [f"DROP TRIGGER {quote(name)}" for name, _definition in triggers]
        after = [definition for _name, definition in triggers]
    else:
        before = [f"ALTER TABLE {quote(table)} DISABLE TRIGGER USER" for table in tables]
        after = [f"ALTER TABLE {quote(table)} ENABLE TRIGGER USER" for table in tables]
    for statement in [*before, *connection.ops.sql_flush(no_style(), tables), *after]:
        _execute(statement)


def insert(model: type[models.Model], names: list[str], rows: Iterable[list[Any]]) -> None:
    """Store rows exactly as they are. `bulk_create` would stamp them with today's date."""
    fields = [columns(model)[name] for name in names]
    target = f"{quote(model._meta.db_table)} ({', '.join(map(quote, names))})"
    database: Any = connections[DEFAULT_DB_ALIAS]
    values = ([_stored(field, value, database) for field, value in zip(fields, row, strict=True)] for row in rows)
    with database.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.executemany(f"INSERT INTO {target} VALUES ({', '.join(['%s'] * len(fields))})", values)
        else:
            with database.wrap_database_errors, cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in values:
                    copy.write_row(row)


def last_id(model: type[models.Model]) -> int:
    """The highest id that the table has ever given out, or 0."""
    table, key = model._meta.db_table, model._meta.pk
    if not isinstance(key, models.AutoField):
        return 0
    if connection.vendor == "sqlite":
        rows = _execute("SELECT max(seq) FROM sqlite_sequence WHERE name = %s", table)
    else:
        rows = _execute("SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s))", table, key.column)
    return rows[0][0] or 0


def skip_ids(model: type[models.Model], used: int) -> None:
    """Give out only ids above `used`. The audit trail names deleted rows by id, so no new row may take theirs."""
    table = model._meta.db_table
    if used <= last_id(model):
        return
    if connection.vendor == "sqlite":
        _execute("DELETE FROM sqlite_sequence WHERE name = %s", table)
        _execute("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", table, used)
    else:
        _execute("SELECT setval(pg_get_serial_sequence(%s, %s), %s)", table, model._meta.pk.column, used)


def _execute(statement: str, *parameters: Any) -> list[Any]:
    with connection.cursor() as cursor:
        cursor.execute(statement, parameters or None)
        return cursor.fetchall() if cursor.description else []


def _stored(field: Any, value: Any, database: Any) -> Any:
    if value is None and field.null:
        return None
    return field.get_db_prep_value(field.to_python(value), database)
