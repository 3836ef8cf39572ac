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


def sendable(value: Any) -> Any:
    """A value as JSON can hold it."""
    if value is None or isinstance(value, (str, bool)):
        return value
    if isinstance(value, np.bool_):
        return bool(value)
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, (numbers.Real, decimal.Decimal)):
        return float(value)
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, datetime.date):
        return value.isoformat()
    if isinstance(value, Mapping):
        return {"keys": {str(key): sendable(item) for key, item in value.items()}}
    if isinstance(value, pd.Series) and _has_labels(value):
        return _columns(value.to_frame("value" if value.name is None else value.name))
    if isinstance(value, pd.DataFrame):
        return _columns(value)
    if isinstance(value, np.ndarray):
        return sendable(value.tolist())
    if isinstance(value, (list, tuple, range, pd.Series, pd.Index)):
        return [sendable(item) for item in value]
    raise TypeError(f"a scenario cannot hold a {type(value).__name__}: {value!r}")


def _has_labels(table: pd.DataFrame | pd.Series) -> bool:
    """Unnamed whole numbers only count the rows."""
    unnamed = table.index.names == [None]
    return not (unnamed and pd.api.types.is_integer_dtype(table.index))


def _columns(frame: pd.DataFrame) -> dict[str, Any]:
    columns = list(frame.items())
    if _has_labels(frame):
        unnamed = "date" if isinstance(frame.index, pd.DatetimeIndex) else ""
        columns[:0] = [
            (unnamed if name is None else name, frame.index.get_level_values(level))
            for level, name in enumerate(frame.index.names)
            if name not in frame.columns
        ]
    return {
        "columns": [str(name) for name, _ in columns],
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
