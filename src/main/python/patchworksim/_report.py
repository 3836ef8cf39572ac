"""A run's report, in a notebook or a browser."""

from __future__ import annotations

import html
import webbrowser
from pathlib import Path

from ._temporary import TemporaryFolder


class Report:
    """A run's report.html. As the last value of a notebook's cell, it shows there."""

    __module__ = "patchworksim"

    def __init__(self, path: Path, temporary: TemporaryFolder | None) -> None:
        self.path = path
        self._temporary = temporary

    def show(self) -> None:
        """Open it in the web browser."""
        if self._temporary:
            self._temporary.keep_until_exit()
        if not webbrowser.open(self.path.as_uri()):
            print(f"No browser was found. The report is {self.path}")

    def __fspath__(self) -> str:
        return str(self.path)

    def __repr__(self) -> str:
        return f"<Report {self.path}>"

    def _repr_html_(self) -> str:
        page = html.escape(self.path.read_text(encoding="utf-8"))
        return (
            '<iframe title="Patchwork report" sandbox="allow-scripts allow-downloads"'
            f' style="width:100%;height:800px;border:0" srcdoc="{page}"></iframe>'
        )
