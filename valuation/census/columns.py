"""Storing, searching and sorting a column of a million values. A run's results are kept the same way."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

Rows = NDArray[np.int64]

_NUMBERS = pa.ipc.IpcWriteOptions(use_threads=False)  # Amounts hardly compress.
_OTHERS = pa.ipc.IpcWriteOptions(use_threads=False, compression="lz4")
_READING = pa.ipc.IpcReadOptions(use_threads=False)
_MOST_WORDS = 8
_SAMPLE_SIZE = 10_000
# Six standard deviations of a rank in the sample.
_SAMPLE_MARGIN = 300


def encode(values: pa.Array) -> bytes:
    batch = pa.record_batch([values], names=["value"])
    sink = pa.BufferOutputStream()
    plain = pa.types.is_floating(values.type) and values.null_count < len(values)
    with pa.ipc.new_stream(sink, batch.schema, options=_NUMBERS if plain else _OTHERS) as stream:
        stream.write_batch(batch)
    return sink.getvalue().to_pybytes()


def decode(data: bytes) -> pa.Array:
    return pa.ipc.open_stream(pa.py_buffer(data), options=_READING).read_next_batch().column(0)


def picked(values: pa.ChunkedArray, rows: Rows) -> pa.ChunkedArray:
    """The values in the ascending `rows`. Arrow's `take` would first copy every chunk into one."""
    if len(rows) == len(values):
        return values
    wanted = np.zeros(len(values), dtype=bool)
    wanted[rows] = True
    return values.filter(wanted)


def folded(text: Any) -> Any:
    """Text as it is compared in a search."""
    return pc.utf8_lower(text)


def search_words(search: str) -> list[str]:
    return folded(search).as_py().split()[:_MOST_WORDS]


def matching(texts: pa.ChunkedArray, words: Iterable[str], rows: Rows) -> Rows:
    """Those of the ascending `rows` whose text holds every word."""
    for word in words:
        if len(rows) * 4 <= len(texts):
            rows = rows[_holding(picked(texts, rows).combine_chunks(), word.encode())]
        else:
            rows = rows[np.concatenate([_holding(chunk, word.encode()) for chunk in texts.chunks])[rows]]
    return rows


def _holding(texts: pa.StringArray, word: bytes) -> NDArray[np.bool_]:
    """Looks through all the texts' bytes at once, which is several times as quick as Arrow's own search."""
    _validity, offsets, data = texts.cast(pa.string()).buffers()
    bounds = np.frombuffer(offsets, np.int32)[texts.offset :][: len(texts) + 1]
    letters = np.frombuffer(data or b"", np.uint8)[bounds[0] : bounds[-1]]
    room = max(0, len(letters) - len(word) + 1)
    # The two ends of the word rule out nearly every place.
    starts = np.flatnonzero((letters[:room] == word[0]) & (letters[len(word) - 1 :][:room] == word[-1]))
    for index in range(1, len(word) - 1):
        starts = starts[letters[starts + index] == word[index]]
    ends = bounds[1:] - bounds[0]
    rows = ends.searchsorted(starts, side="right")
    found = np.zeros(len(texts), dtype=bool)
    found[rows[starts + len(word) <= ends[rows]]] = True
    return found


def ranked(keys: pa.ChunkedArray, start: int, stop: int, *, descending: bool = False) -> Rows:
    """The rows at ranks `start` to `stop` of a stable sort, with nulls last in either direction."""
    filled = len(keys) - keys.null_count
    first, last = min(start, filled), min(stop, filled)
    if not keys.null_count:
        return _between(keys, first, last, descending)
    empty = keys.is_null().to_numpy()
    chosen = np.flatnonzero(~empty)[_between(keys.drop_null(), first, last, descending)]
    return np.concatenate([chosen, np.flatnonzero(empty)[start - first : stop - last]])


def _between(keys: pa.ChunkedArray, start: int, stop: int, descending: bool) -> Rows:
    """A sample tells which values lie near the wanted ranks, and only those are sorted."""
    if start >= stop:
        return np.arange(0)
    step = len(keys) // _SAMPLE_SIZE
    if step > 1:
        sample = (
            picked(keys, np.arange(0, len(keys), step))
            .combine_chunks()
            .sort("descending" if descending else "ascending")
        )
        low, high = start // step - _SAMPLE_MARGIN, stop // step + _SAMPLE_MARGIN
        precedes, follows = (pc.greater, pc.less) if descending else (pc.less, pc.greater)
        nobody = np.zeros(len(keys), dtype=bool)
        before = precedes(keys, sample[low]).to_numpy() if low > 0 else nobody
        after = follows(keys, sample[high]).to_numpy() if high < len(sample) else nobody
        near, skipped = np.flatnonzero(~before & ~after), int(before.sum())
        if skipped <= start and stop <= skipped + len(near):
            return near[_order(picked(keys, near), descending)[start - skipped : stop - skipped]]
    return _order(keys, descending)[start:stop]


def _order(keys: pa.ChunkedArray, descending: bool) -> Rows:
    order = pc.array_sort_indices(keys.combine_chunks(), order="descending" if descending else "ascending")
    return order.to_numpy().astype(np.int64)
