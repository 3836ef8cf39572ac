"""Folders that last as long as something uses them."""

from __future__ import annotations

import os
import shutil
import tempfile
import weakref
from pathlib import Path


def _remove(path: Path, owner: int) -> None:
    # A forked child has a copy of the object, but the folder is its parent's.
    if os.getpid() == owner:
        shutil.rmtree(path, ignore_errors=True)


class TemporaryFolder:
    """Removed with this object, or when Python ends. Pickling takes the files along."""

    _kept: list[TemporaryFolder] = []

    def __init__(self, files: dict[str, bytes] | None = None) -> None:
        self.path = Path(tempfile.mkdtemp(prefix="patchwork-")).absolute()
        self.remove = weakref.finalize(self, _remove, self.path, os.getpid())
        for name, content in (files or {}).items():
            (self.path / name).parent.mkdir(parents=True, exist_ok=True)
            (self.path / name).write_bytes(content)

    def keep_until_exit(self) -> None:
        self._kept.append(self)

    def __reduce__(self) -> tuple[type, tuple[dict[str, bytes]]]:
        files = (file for file in self.path.rglob("*") if file.is_file())
        # As text, since Windows cannot unpickle the paths of other systems.
        contents = {
            file.relative_to(self.path).as_posix(): file.read_bytes() for file in files
        }
        return TemporaryFolder, (contents,)
