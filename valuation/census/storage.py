"""How participants lie in the database.

Their rows are the truth. A database is slow to hand over a million rows, though, and runs, screening, searching and
sorting all want whole columns. So each full block of positions is also kept by column, as Arrow. An edit drops the
copy of its block, which is then read from the rows until a worker has made it again.
"""

import math
from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv
from django.db import connection

from valuation.census import blobs
from valuation.census.columns import decode, encode, folded
from valuation.census.models import ColumnBlock, Participant, Status, Version

BLOCK_SIZE = 10_000

# The columns of the engine's census.
SCHEMA = pa.schema(
    [(name, pa.string()) for name in ("id", "name", "group", "sex")]
    + [("birth_date", pa.date32()), ("status", pa.string()), ("hire_date", pa.date32())]
    + [(name, pa.float64()) for name in ("annual_salary", "annual_pension", "past_salary_total", "contributions")]
    + [("exit_date", pa.date32()), ("exit_reason", pa.string())]
)
FIELDS = {column: "member_id" if column == "id" else column for column in SCHEMA.names}

_SEARCHED = ("name", "id", "group")
_STORED = SCHEMA.append(pa.field("position", pa.int32())).append(pa.field("search", pa.string()))


def as_table(frame: pd.DataFrame) -> pa.Table:
    """A checked census frame with every column of `SCHEMA`. Empty text is "", and an empty status is active."""
    columns = {}
    for field in SCHEMA:
        given = field.name in frame and frame[field.name].notna().any()
        values = pa.array(frame[field.name], from_pandas=True) if given else pa.nulls(len(frame))
        values = values.cast(field.type)
        columns[field.name] = values.fill_null("") if field.type == pa.string() else values
    columns["status"] = pc.if_else(pc.equal(columns["status"], ""), Status.ACTIVE.value, columns["status"])
    return pa.table(columns)


def as_frame(table: pa.Table) -> pd.DataFrame:
    fields = [field.with_type(pa.timestamp("s")) if field.type == pa.date32() else field for field in table.schema]
    return table.cast(pa.schema(fields)).to_pandas(use_threads=False)


def append(version: Version, organisation_id: int, table: pa.Table) -> None:
    """Add rows to a hidden version, in the caller's transaction. All calls but the last must bring whole blocks."""
    first = version.next_position
    table = table.append_column("position", pa.array(np.arange(first, first + len(table), dtype=np.int32)))
    _insert_rows(table, {"version_id": version.pk, "organisation_id": organisation_id, "revision": 1})
    for start in range(0, len(table) - BLOCK_SIZE + 1, BLOCK_SIZE):
        _copy_block(version, (first + start) // BLOCK_SIZE, _with_search(table.slice(start, BLOCK_SIZE)))
    version.next_position += len(table)
    version.save()


def update_statistics(version: Version) -> None:
    """Until it has counted a new version, PostgreSQL takes it for a few rows, and reads them all to find one."""
    if connection.vendor == "postgresql" and version.next_position >= BLOCK_SIZE:
        with connection.cursor() as cursor:
            cursor.execute(f'ANALYZE {Participant._meta.db_table} (version_id, "position", member_id)')


def read(version: Version, columns: Sequence[str], start: int = 0, stop: int | None = None) -> pa.Table:
    """The columns, among which may be `position` and `search`, for the blocks from position `start` up to `stop`."""
    stop = version.next_position if stop is None else min(stop, version.next_position)
    numbers = range(start // BLOCK_SIZE, math.ceil(stop / BLOCK_SIZE))
    copies = version.blocks.filter(column__in=columns, number__gte=numbers.start, number__lt=numbers.stop)
    rows = blobs.fetch(copies.values_list("number", "column", "data"))
    found = {(number, column): decode(data) for number, column, data in rows}
    blocks = [
        pa.table({column: found[number, column] for column in columns})
        if all((number, column) in found for column in columns)
        else _read_rows(version, number, columns)
        for number in numbers
    ]
    return pa.concat_tables(blocks or [_STORED.empty_table().select(columns)])


def drop_copies(version: Version, positions: Iterable[int]) -> None:
    """Call this in the transaction that changes the rows at these positions."""
    version.blocks.filter(number__in={position // BLOCK_SIZE for position in positions}).delete()


def blocks_without_copy(version: Version) -> list[int]:
    copied = version.blocks.filter(column="position").values_list("number", flat=True)
    return sorted(set(range(version.next_position // BLOCK_SIZE)) - set(copied))


def restore_copy(version: Version, number: int) -> None:
    """The census must be locked, so that no edit falls between the reading and the writing."""
    _copy_block(version, number, _read_rows(version, number, _STORED.names))


def _insert_rows(table: pa.Table, constants: dict[str, int]) -> None:
    for name, value in constants.items():
        table = table.append_column(name, pa.repeat(value, len(table)))
    names = ", ".join(connection.ops.quote_name(FIELDS.get(name, name)) for name in table.column_names)
    target = f"{Participant._meta.db_table} ({names})"
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            text = pa.BufferOutputStream()
            # For an empty chunk, Arrow writes whatever its buffer holds.
            pyarrow.csv.write_csv(table.combine_chunks(), text, pyarrow.csv.WriteOptions(include_header=False))
            with connection.wrap_database_errors, cursor.copy(f"COPY {target} FROM STDIN (FORMAT csv)") as copy:
                copy.write(memoryview(text.getvalue()))
        else:
            cells = [column.cast(pa.string()) if column.type == pa.date32() else column for column in table.columns]
            marks = ", ".join(["%s"] * len(cells))
            rows = zip(*(column.to_pylist() for column in cells), strict=True)
            cursor.executemany(f"INSERT INTO {target} VALUES ({marks})", list(rows))


def _read_rows(version: Version, number: int, columns: Sequence[str]) -> pa.Table:
    searching = "search" in columns
    names = sorted({*columns, *_SEARCHED} - {"search"} if searching else columns)
    block = version.participants.filter(position__gte=number * BLOCK_SIZE, position__lt=(number + 1) * BLOCK_SIZE)
    rows = block.order_by("position").values_list(*(FIELDS.get(name, name) for name in names))
    cells = list(zip(*rows, strict=True)) or [()] * len(names)
    table = pa.table({name: pa.array(its, _STORED.field(name).type) for name, its in zip(names, cells, strict=True)})
    return (_with_search(table) if searching else table).select(columns)


def _with_search(table: pa.Table) -> pa.Table:
    return table.append_column("search", folded(pc.binary_join_element_wise(*table.select(_SEARCHED).columns, " ")))


def _copy_block(version: Version, number: int, table: pa.Table) -> None:
    rows = [(version.pk, column, number, encode(table[column].combine_chunks())) for column in table.column_names]
    blobs.insert(ColumnBlock, ["version", "column", "number", "data"], rows)
