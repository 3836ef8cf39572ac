"""The package's functions."""

from __future__ import annotations

import os
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Union

import pandas as pd

from ._engine import call
from ._result import Result
from ._temporary import TemporaryFolder

Folder = Union[str, "os.PathLike[str]"]
Scenario = Union[Folder, Mapping[str, Any]]


@dataclass(frozen=True, repr=False)
class Check:
    """The model as Patchwork understands it, and what it will need. Print it."""

    text: str

    def __repr__(self) -> str:
        return self.text


@dataclass(frozen=True, repr=False, eq=False)
class Theory:
    """Analytical predictions: `text` to read, and `table` as a DataFrame."""

    text: str
    table: pd.DataFrame

    def __repr__(self) -> str:
        return self.text


def run(
    scenario: Scenario,
    set: Mapping[str, Any] | None = None,
    *,
    seed: int | str | None = None,
    out: Folder | None = None,
    overwrite: bool = False,
    threads: int | None = None,
    progress: bool = True,
) -> Result:
    """Run a scenario. Ctrl-C stops it at a checkpoint, which `resume` goes on from.

    Args:
        scenario: A scenario or SBML file, a name from `examples()`, or a dict of
            scenario keys. A DataFrame may stand wherever a CSV file may.
        set: Keys to override, such as {"parameters.cost": 0.05}. None removes one.
        seed: A 64-bit whole number. Default: the scenario's, or a fresh one.
        out: The run folder. Default: a temporary one, which goes with the result.
        overwrite: Replace the results in a folder that is not empty.
        threads: Default: all cores. It never changes a result.
        progress: Show how far a run of over a second has come.

    Raises:
        InputError: The scenario or an argument is at fault.
        PatchworkError: The run has failed.
    """
    temporary = TemporaryFolder() if out is None else None
    folder = temporary.path if temporary else _expanded(out)
    try:
        described = call(
            "run",
            progress,
            scenario=_expanded(scenario),
            set=set,
            seed=seed,
            out=folder,
            temporary=out is None,
            overwrite=overwrite,
            threads=threads,
        )
    except KeyboardInterrupt:
        if os.path.exists(os.path.join(folder, "run.json")):
            if temporary:
                temporary.keep_until_exit()
            print(f"To go on: patchworksim.resume({str(folder)!r})", file=sys.stderr)
        raise
    return Result(described, temporary)


def resume(
    folder: Folder | Result,
    *,
    until: float | str | None = None,
    threads: int | None = None,
    progress: bool = True,
) -> Result:
    """Go on with an interrupted run, or extend a finished one to a later `until`.

    Args:
        folder: A run folder, or a result.
        until: A number in the scenario's unit, or text such as "1000 days".
        threads: As for `run`.
        progress: As for `run`.
    """
    path = folder.folder if isinstance(folder, Result) else _expanded(folder)
    described = call("resume", progress, folder=path, until=until, threads=threads)
    return Result(described, folder._temporary if isinstance(folder, Result) else None)


def open(folder: Folder) -> Result:
    """Open a run folder, whoever has written it. Its warnings are given again."""
    return Result(call("open", folder=_expanded(folder)))


def check(
    scenario: Scenario, set: Mapping[str, Any] | None = None, *, all: bool = False
) -> Check:
    """Validate a scenario without running it. `all` writes out what has indices."""
    return Check(call("check", scenario=_expanded(scenario), set=set, all=all)["text"])


def theory(
    scenario: Scenario,
    set: Mapping[str, Any] | None = None,
    *,
    critical: str | None = None,
) -> Theory:
    """The analytical predictions for an invasion or a lottery.

    With `critical`, the value of that parameter at which the types' ranking flips.
    """
    reply = call("theory", scenario=_expanded(scenario), set=set, critical=critical)
    return Theory(reply["text"], reply["table"])


def examples() -> pd.DataFrame:
    """The bundled scenarios, each with its name and description."""
    reply = call("examples")
    return pd.DataFrame({"name": reply["names"], "description": reply["descriptions"]})


def _expanded(path: Any) -> Any:
    return os.path.expanduser(path) if isinstance(path, (str, os.PathLike)) else path
