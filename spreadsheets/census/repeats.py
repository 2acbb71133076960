"""Finds repeated ids among millions, keeping eight bytes for each."""

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from spreadsheets import limits
from spreadsheets.census.batch import Batch
from spreadsheets.problems import Problem


class Repeats:
    """The first pass keeps the ids' hashes. The second compares only the ids whose hash came twice."""

    def __init__(self) -> None:
        self._hashes = [np.empty(0, np.int64)]

    def add(self, ids: pa.Array) -> None:
        self._hashes.append(_hashes(ids))

    def settle(self) -> None:
        hashes = np.concatenate(self._hashes)
        hashes.sort()
        self._hashes = [np.unique(hashes[1:][hashes[1:] == hashes[:-1]])[: limits.PROBLEMS + 1]]

    def report(self, batch: Batch, heading: str, first_seen: dict[str, tuple[str | None, int]]) -> None:
        if not self._hashes[0].size:
            return
        reported = batch.reported.setdefault("id", np.zeros(len(batch.block), bool))
        suspects = np.flatnonzero(np.isin(_hashes(batch["id"]), self._hashes[0]) & ~reported)
        for position, text in zip(suspects, batch["id"].take(suspects).to_pylist(), strict=True):
            place = batch.sheet, int(batch.block.rows[position])
            sheet, row = first = first_seen.setdefault(text, place)
            if text and first != place:
                code = "id_repeated" if sheet == batch.sheet else "id_repeated_across_sheets"
                batch.problems.append(Problem(code, {"row": row, "sheet": sheet}, place[1], heading, text, batch.sheet))
                reported[position] = True


def _hashes(ids: pa.Array) -> NDArray[np.int64]:
    return np.fromiter(map(hash, ids.to_numpy(zero_copy_only=False)), np.int64, len(ids))
