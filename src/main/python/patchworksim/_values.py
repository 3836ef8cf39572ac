"""Python's values on their way to the engine, and its tables on their way back."""

from __future__ import annotations

import datetime
import decimal
import numbers
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ._errors import InputError

_SPANS = (datetime.timedelta, np.timedelta64)
_TIMES = (*_SPANS, datetime.date, datetime.time, np.datetime64, pd.Period)


def sendable(value: Any) -> Any:
    """A value as JSON can hold it."""
    if value is None or isinstance(value, (str, bool)):
        return value
    if isinstance(value, np.bool_):
        return bool(value)
    if isinstance(value, _TIMES):
        return _time(value)
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, (numbers.Real, decimal.Decimal)):
        return float(value)
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, Mapping):
        return {"keys": {str(key): sendable(item) for key, item in value.items()}}
    if isinstance(value, pd.Series) and _are_labels(value.index):
        return {"labels": _cells(value.index), "values": _cells(value)}
    if isinstance(value, pd.DataFrame):
        return _frame(value)
    if isinstance(value, np.ndarray) and value.ndim == 0:
        return sendable(value[()])
    if isinstance(value, (list, tuple, range, np.ndarray, pd.Series, pd.Index)):
        return [sendable(item) for item in value]
    raise TypeError(f"a scenario cannot hold a {type(value).__name__}: {value!r}")


def _time(value: Any) -> Any:
    """A span in seconds, and anything else as ISO text."""
    if pd.isna(value):
        raise InputError("a time is NaT, which only a data frame may hold")
    if isinstance(value, np.timedelta64):
        if np.datetime_data(value.dtype)[0] in ("Y", "M", "generic"):
            raise InputError(f"{value!r} has no fixed length; give it in days")
        return {"seconds": float(value / np.timedelta64(1, "s"))}
    if isinstance(value, datetime.timedelta):
        return {"seconds": value / datetime.timedelta(seconds=1)}
    if isinstance(value, pd.Period):
        # Its start_time exists only from 1678 to 2261.
        first = value.asfreq("us", "start")
        day = datetime.datetime(first.year, first.month, first.day)
        value = day + datetime.timedelta(microseconds=first.ordinal % 86_400_000_000)
    if isinstance(value, np.datetime64):
        whole_days = np.datetime_data(value.dtype)[0] in ("Y", "M", "W", "D")
        text = np.datetime_as_string(value, unit="D" if whole_days else "us")
        return str(text).removesuffix(".000000")
    return value.isoformat()


def _are_labels(index: pd.Index) -> bool:
    """Unnamed numbers from 0 up only count."""
    return index.names != [None] or not index.equals(pd.RangeIndex(len(index)))


def _frame(frame: pd.DataFrame) -> Any:
    index = frame.index
    if not _are_labels(index) and not _are_labels(frame.columns):
        rows = [_cells(row) for _, row in frame.iterrows()]
        return [row[0] if len(row) == 1 else row for row in rows]
    columns, labels = list(frame.items()), []
    if index.inferred_type in ("date", "datetime", "datetime64", "period"):
        index = index.rename(index.name or "date")
    elif index.inferred_type in ("timedelta", "timedelta64"):
        index = index.rename(index.name or "time")
    if index.names != [None]:
        columns[:0] = [
            ("" if name is None else name, index.get_level_values(level))
            for level, name in enumerate(index.names)
            if name not in frame.columns
        ]
    elif _are_labels(index) or set(index) == set(frame.columns):
        labels = _cells(index)
    return {
        "columns": [str(name) for name, _ in columns],
        "rows": labels,
        "cells": [_cells(column) for _, column in columns],
    }


def _cells(column: pd.Series | pd.Index) -> list[Any]:
    pairs = zip(column.tolist(), column.isna())
    return [None if missing else sendable(cell) for cell, missing in pairs]


def received(table: dict[str, Any], file: Path) -> pd.DataFrame:
    """The data frame that the engine has described, and written to a file."""
    columns = table["columns"]
    cells = np.fromfile(file, "<f8").reshape(table["rows"], len(columns))
    frame = pd.DataFrame(
        {c: _typed(cells[:, c], columns[c]) for c in range(len(columns))}
    )
    frame.columns = [column["name"] for column in columns]
    return frame


def _typed(values: Any, column: dict[str, Any]) -> Any:
    if column["type"] == "number":
        return values
    missing = np.isnan(values)
    whole = np.where(missing, -1, values).astype(np.int64)
    if column["type"] == "text":
        return np.array([*column["levels"], None], dtype=object)[whole]
    return pd.arrays.IntegerArray(whole, missing) if missing.any() else whole
