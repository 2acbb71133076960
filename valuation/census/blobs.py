"""Moving megabytes of bytes to and from the database.

Django sends bytes to PostgreSQL as hexadecimal text, which takes several times as long as its binary protocol.
"""

from collections.abc import Iterable, Sequence
from typing import Any

import psycopg
from django.core.exceptions import EmptyResultSet
from django.db import connection
from django.db.models import Model, QuerySet

_TYPES = {"bigint": "int8", "integer": "int4", "bytea": "bytea"}


def fetch(rows: QuerySet[Any, Any]) -> list[tuple[Any, ...]]:
    """The rows of a `values_list` of text, whole numbers and bytes."""
    if connection.vendor != "postgresql":
        return list(rows)
    try:
        sql, values = rows.query.sql_with_params()
    except EmptyResultSet:
        return []
    connection.ensure_connection()
    with connection.wrap_database_errors, psycopg.Cursor(connection.connection) as cursor:
        return cursor.execute(sql, values, binary=True).fetchall()


def insert(model: type[Model], names: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Add rows of text, whole numbers and bytes to the fields with these names."""
    fields: list[Any] = [model._meta.get_field(name) for name in names]
    target = f"{model._meta.db_table} ({', '.join(connection.ops.quote_name(field.column) for field in fields)})"
    with connection.cursor() as cursor:
        if connection.vendor != "postgresql":
            cursor.executemany(f"INSERT INTO {target} VALUES ({', '.join(['%s'] * len(fields))})", list(rows))
            return
        with connection.wrap_database_errors, cursor.copy(f"COPY {target} FROM STDIN (FORMAT binary)") as copy:
            copy.set_types([_TYPES.get(field.db_type(connection), "text") for field in fields])
            for row in rows:
                copy.write_row(row)
