"""The columns of a census frame as plain arrays, whatever types pandas holds them in."""

from collections.abc import Sequence
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from actuarial.arrays import Bools

Scalar = TypeVar("Scalar", bound=np.generic)
NO_CHOICE = -1


class Column(NamedTuple, Generic[Scalar]):
    """`values` is NaN, NaT or NO_CHOICE both where the cell is empty and where it can't be read."""

    values: NDArray[Scalar]
    empty: Bools
    unreadable: Bools


def choices(frame: pd.DataFrame, name: str, options: Sequence[str]) -> Column[np.int8]:
    """Each cell's position among the options."""
    if name not in frame:
        return _absent(np.int8(NO_CHOICE), len(frame))
    codes, words = frame[name].factorize()
    # A missing cell has the code -1, which reads the entry added at the end.
    known = [options.index(word) if word in options else NO_CHOICE for word in words]
    values = np.array([*known, NO_CHOICE], dtype=np.int8).take(codes)
    empty = np.array([*(word == "" for word in words), True]).take(codes)
    return Column(values, empty, (values == NO_CHOICE) & ~empty)


def dates(frame: pd.DataFrame, name: str) -> Column[np.datetime64]:
    if name not in frame:
        return _absent(np.datetime64("NaT", "D"), len(frame))
    cells = frame[name]
    typed = cells.dtype.kind == "M"
    if typed and not isinstance(cells.dtype, np.dtype | pd.DatetimeTZDtype):
        cells = cells.astype(object)
    if cells.dtype.kind != "M":
        cells = pd.to_datetime(cells.astype("str").str[:10], format="%Y-%m-%d", errors="coerce")
    values = cells.dt.tz_localize(None).to_numpy().astype("datetime64[D]")
    return _column(frame[name], values, np.isnat(values), typed=typed)


def amounts(frame: pd.DataFrame, name: str) -> Column[np.float64]:
    if name not in frame:
        return _absent(np.float64("nan"), len(frame))
    cells = frame[name]
    typed = cells.dtype.kind in "iuf"
    numbers = cells if typed else pd.to_numeric(cells.astype("str"), errors="coerce")
    values = numbers.to_numpy(dtype=np.float64, na_value=np.nan)
    return _column(cells, values, np.isnan(values), typed=typed)


def blank(cells: pd.Series) -> Bools:
    return (cells.isna() | (cells == "")).to_numpy(dtype=bool, na_value=True)


def _column(cells: pd.Series, values: NDArray[Scalar], missing: Bools, *, typed: bool) -> Column[Scalar]:
    empty = missing if typed else blank(cells)
    return Column(values, empty, missing & ~empty)


def _absent(nothing: Any, length: int) -> Column[Any]:
    return Column(np.broadcast_to(nothing, length), np.ones(length, dtype=bool), np.zeros(length, dtype=bool))
