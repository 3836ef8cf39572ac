"""One call to the engine: its progress, warnings, errors and cancelling."""

from __future__ import annotations

import atexit
import json
import os
import sys
import threading
import time
import warnings
from typing import Any

from ._errors import InputError, PatchworkError, PatchworkWarning
from ._process import JavaProcess
from ._values import received, sendable

CHECKPOINT_SECONDS = 3
QUIET_SECONDS = 1

_lock = threading.RLock()
_process: JavaProcess | None = None
_inherited: list[JavaProcess | None] = []


def call(command: str, progress: bool = True, **arguments: Any) -> dict[str, Any]:
    """The engine's answer, in which a table is a data frame."""
    global _process
    request = {name: sendable(value) for name, value in arguments.items()}
    with _lock:
        if _process is None or not _process.is_usable():
            _close()
            _process = JavaProcess()
        process = _process
        request.update(command=command, scratch=str(process.scratch))
        try:
            reply = _exchange(process, json.dumps(request), _Status(progress))
            if "error" in reply:
                kind = InputError if reply["error"]["input"] else PatchworkError
                raise kind(reply["error"]["message"])
            result: dict[str, Any] = reply["result"]
            if "table" in result:
                result["table"] = received(result["table"], process.scratch)
            return result
        finally:
            process.scratch.unlink(missing_ok=True)


def _exchange(process: JavaProcess, request: str, status: _Status) -> dict[str, Any]:
    sent = False
    try:
        process.send(request)
        sent = True
        reply: dict[str, Any] = {}
        while not _is_last(reply):
            reply = process.receive(0.2)
            if "progress" in reply:
                status.show(reply["progress"])
            elif "notice" in reply:
                status.clear()
                print(reply["notice"], file=sys.stderr)
            elif "warning" in reply:
                status.clear()
                warnings.warn(reply["warning"], PatchworkWarning, _user_level())
        return reply
    except BaseException:
        stopped = False
        try:
            stopped = sent and _cancel(process)
        finally:
            if not stopped:
                _close()
        raise
    finally:
        status.clear()


def _cancel(process: JavaProcess) -> bool:
    """Lets a run save its checkpoint, and returns whether it has stopped in time."""
    process.send("cancel")
    deadline = time.monotonic() + CHECKPOINT_SECONDS
    while time.monotonic() < deadline:
        if _is_last(process.receive(0.1)):
            return True
    return False


def _is_last(reply: dict[str, Any]) -> bool:
    return "result" in reply or "error" in reply


def _user_level() -> int:
    """The stack level, seen from the caller, of the first line outside this package."""
    frame, level = sys._getframe(1), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    return level


class _Status:
    """A line of progress: rewritten on a screen, and now and then in a log."""

    def __init__(self, wanted: bool) -> None:
        self._due = None if wanted else float("inf")
        self._width = 0

    def show(self, line: str) -> None:
        self._due = self._due or time.monotonic() + QUIET_SECONDS
        if time.monotonic() < self._due:
            return
        if sys.stderr.isatty() or "ipykernel" in sys.modules:
            print("\r" + line.ljust(self._width), end="", file=sys.stderr, flush=True)
            self._width = len(line)
        else:
            print(line, file=sys.stderr, flush=True)
            self._due = time.monotonic() + 30

    def clear(self) -> None:
        if self._width:
            print("\r" + " " * self._width, end="\r", file=sys.stderr, flush=True)
            self._width = 0


@atexit.register
def _close() -> None:
    global _process
    process, _process = _process, None
    if process is not None:
        process.close()


def _forget() -> None:
    """A forked child starts an engine of its own, and leaves its parent's alone."""
    global _lock, _process
    _inherited.append(_process)
    _lock, _process = threading.RLock(), None


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget)
