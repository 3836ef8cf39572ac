"""A run folder as data frames."""

from __future__ import annotations

import os
import shutil
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from ._engine import call
from ._report import Report
from ._temporary import TemporaryFolder


class Result:
    """What `run`, `resume` and `open` return.

    Each name in `tables` is an attribute that holds a DataFrame, such as
    `result.totals` or `result.outcomes`. It is read when it is first used.

    Attributes:
        name: The scenario's name.
        seed: The seed, also if Patchwork has drawn it.
        status: "complete", or else "interrupted", "failed" or "running".
        warnings: All that the run has warned of.
        tables: The names of the tables that the run has.
    """

    __module__ = "patchworksim"

    def __init__(
        self, described: dict[str, Any], temporary: TemporaryFolder | None = None
    ) -> None:
        self._described = described
        self._temporary = temporary
        self._frames: dict[str, pd.DataFrame] = {}
        self.name: str = described["name"]
        self.seed = int(described["seed"])
        self.status: str = described["status"]
        self.warnings: list[str] = described["warnings"]
        self.tables = [name.replace("-", "_") for name in described["tables"]]

    @property
    def folder(self) -> Path:
        """The run folder. Unless the run was given `out`, it goes with this object."""
        if self._temporary:
            return self._temporary.path
        return Path(self._described["folder"])

    def events(
        self,
        patch: int | str | Sequence[int],
        *,
        replicate: int = 0,
        point: int | Mapping[str, float | str] | None = None,
        start: float | str | None = None,
        end: float | str | None = None,
        kind: str | Sequence[str] | None = None,
        name: str | Sequence[str] | None = None,
        summary: bool = False,
    ) -> pd.DataFrame:
        """A patch's events, with its counts after each. Unrecorded ones are replayed.

        Args:
            patch: Its number from 0, its name as text, or (row, column).
            replicate: From 0.
            point: In a sweep or invasion, values such as {"cost": 0.02}, or the
                sweep point's number from 0.
            start: The earliest time, as a number or as text such as "10 days".
            end: The latest time.
            kind: Only these of "reaction", "departure", "arrival", "intervention"
                and "effect".
            name: Only these reactions, moving species or interventions.
            summary: Count the events by name and neighbour instead.
        """
        query = dict(patch=patch, replicate=replicate, point=point, summary=summary)
        filters = {"from": start, "to": end, "kind": kind, "name": name}
        return self._call("events", **query, **filters)["table"]

    def report(self, colour: str | Sequence[str] | None = None) -> Report:
        """Write the report. It shows in a notebook, or in a browser by `.show()`.

        Args:
            colour: Formulas to colour the movie by, such as "I / (S + I)".
        """
        return Report(
            Path(self._call("report", colour=colour)["path"]), self._temporary
        )

    def save(self, folder: str | os.PathLike[str]) -> None:
        """Copy the run to a new folder, which `open` and the command line can read."""
        shutil.copytree(self.folder, os.path.expanduser(folder))

    def _call(self, command: str, **arguments: Any) -> dict[str, Any]:
        known = {key: self._described[key] for key in ("identity", "counts")}
        return call(command, folder=self.folder, **known, **arguments)

    def __getattr__(self, name: str) -> pd.DataFrame:
        tables = self.__dict__.get("tables", [])
        if name not in tables:
            has = ", ".join(tables) or "none"
            why = " (it needs several replicates)" if name == "summary" else ""
            raise AttributeError(f"this run has no {name!r}{why}; its tables are {has}")
        if name not in self._frames:
            reply = self._call("table", name=name.replace("_", "-"))
            self._frames[name] = reply["table"]
        return self._frames[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.tables]

    def __repr__(self) -> str:
        kept = "temporary; .save(folder) keeps it" if self._temporary else self.folder
        tables = ", ".join(self.tables)
        return f"{self._described['text']}\n\nTables: {tables}\nFolder: {kept}"
