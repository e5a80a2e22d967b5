"""Saves what lives in this process, pandas frames and arrays, as files that the jar reads."""

from __future__ import annotations

import csv
import re
from collections.abc import Collection
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from dualgap._errors import InputError

_POSITIONS = ("index", "i", "row")
_ORIGINS = re.compile(r"(?i)src|source|orig|from|o_")


def as_vector(value: Any) -> Any:
    """One column of numbers goes by the order of its rows, unless its index is named as their positions."""
    if isinstance(value, pd.DataFrame) and value.shape[1] == 1:
        value = value.iloc[:, 0]
    if not isinstance(value, pd.Series):
        return value
    return value.to_frame("value") if str(value.index.name).lower() in _POSITIONS else value.array


def save_frame(frame: pd.DataFrame, path: Path, option: str, index_wanted: Collection[str] | None) -> None:
    """Writes CSV, with the index as columns where it says something.

    `index_wanted` names the only levels of the index to write, for a table in which any other column would count.
    """
    if isinstance(frame.columns, pd.MultiIndex):
        raise InputError(f"the frame {option}: its columns have several levels; give each column one name")
    if option == "counters" and any(str(kind).lower() == "float32" for kind in frame.dtypes):
        raise InputError("the frame counters: float32 has too few digits for a count; keep counts as integers")
    levels = _levels(frame)
    if index_wanted is not None:
        levels = {level: name for level, name in levels.items() if name in index_wanted}
    flat = frame.reset_index(drop=True)
    for level, name in reversed(levels.items()):
        flat.insert(0, name, frame.index.get_level_values(level), allow_duplicates=True)
    flat.columns = pd.Index([" ".join(str(name).splitlines()) for name in flat.columns])
    for place in range(flat.shape[1]):
        flat.isetitem(place, _spelled_alike(flat.iloc[:, place]).array)
    # Older versions of Python quote no carriage return of their own accord.
    flat.to_csv(path, index=False, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n", encoding="utf-8")


def _spelled_alike(column: pd.Series[Any]) -> pd.Series[Any]:
    """One missing value turns integers into floats, and pandas leaves out the time of day if all are midnight."""
    if pd.api.types.is_float_dtype(column):
        present = column.dropna()
        return column.astype("Int64") if ((present == present.round()) & (present.abs() < 2**53)).all() else column
    if pd.api.types.is_datetime64_dtype(column) and (column.dropna() == column.dropna().dt.normalize()).all():
        return pd.Series(column.dt.strftime("%Y-%m-%d %H:%M:%S"))
    return column


def _levels(frame: pd.DataFrame) -> dict[int, str]:
    """The headings of the index's levels, but for those that only count rows or that repeat a column."""
    index = frame.index
    if index.nlevels == 1 and _ORIGINS.match(str(frame.columns.name)) and set(index) & set(frame.columns):
        return {0: "dst"}
    if index.nlevels > 1 or index.name is not None:
        return {k: str(name) for k, name in enumerate(index.names) if name is not None and name not in frame.columns}
    if isinstance(index, (pd.DatetimeIndex, pd.PeriodIndex)):
        return {} if "time" in frame.columns else {0: "time"}
    square = set(map(str, index)) == set(map(str, frame.columns))
    return {0: ""} if square or not pd.api.types.is_numeric_dtype(index) else {}


def save_array(value: Any, path: Path, option: str) -> None:
    """Writes a vector as a number a line, and a dense or a SciPy sparse matrix as Matrix Market text."""
    if hasattr(value, "tocoo") and value.ndim == 2:
        sparse = value.tocoo(copy=True)
        if sparse.dtype == bool:
            sparse.sum_duplicates()  # True twice is still 1.
        _save_matrix(path, sparse.shape, sparse.row, sparse.col, _numbers(sparse.data, option))
        return
    array = _numbers(value.toarray() if hasattr(value, "tocoo") else value, option)
    if array.ndim == 1:
        np.savetxt(path, array, fmt="%.17e")
    elif array.ndim == 2:
        rows, columns = np.nonzero(array)
        _save_matrix(path, array.shape, rows, columns, array[rows, columns])
    else:
        raise InputError(
            f"{option} takes a path, a frame, a vector or a matrix, not an array of {array.ndim} dimensions"
        )


def _numbers(value: Any, option: str) -> Any:
    try:
        if np.iscomplexobj(value):
            raise TypeError("complex")
        return np.asarray(np.ma.filled(np.ma.asarray(value, dtype=float), np.nan))
    except (TypeError, ValueError):
        kind = type(value).__name__
        raise InputError(f"{option} takes a path, a frame or an array of real numbers, not this {kind}") from None


def _save_matrix(path: Path, shape: tuple[int, ...], rows: Any, columns: Any, values: Any) -> None:
    banner = f"%%MatrixMarket matrix coordinate real general\n{shape[0]} {shape[1]} {len(values)}"
    np.savetxt(path, np.column_stack([rows + 1, columns + 1, values]), fmt="%d %d %.17e", header=banner, comments="")
