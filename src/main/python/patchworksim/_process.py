"""The Java process, and its standard streams."""

from __future__ import annotations

import errno
import io
import json
import os
import queue
import re
import shutil
import subprocess
import sys
import threading
from pathlib import Path
from typing import Any

from ._errors import PatchworkError
from ._temporary import TemporaryFolder

NEEDS_JAVA = "Patchwork needs Java 17 or later"
MAIN = "dev.patchwork.cli.SessionMain"


def _command() -> list[str]:
    home = os.environ.get("JAVA_HOME")
    java = shutil.which("java", path=os.path.join(home, "bin") if home else None)
    if java is None:
        where = f"in JAVA_HOME ({home})" if home else "on the PATH"
        raise PatchworkError(
            f"{NEEDS_JAVA}, and there is none {where}. Install it, or set JAVA_HOME."
        )
    jar = os.environ.get("PATCHWORK_JAR") or Path(__file__).with_name("patchwork.jar")
    if not os.path.isfile(jar):
        raise PatchworkError(f"{jar} is missing; install the package again")
    options = ["--add-exports=java.base/jdk.internal.module=ALL-UNNAMED"]
    options += ["-XX:-UsePerfData"]
    # Most code runs once a call, and would be interpreted for the first 200.
    options += ["-XX:Tier3InvocationThreshold=30", "-XX:Tier0InvokeNotifyFreqLog=4"]
    given = ("JAVA_OPTS", "JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS")
    if not any(re.search("GC|@", os.environ.get(name, "")) for name in given):
        options += ["-XX:+UseParallelGC"]
    options += _words(os.environ.get("JAVA_OPTS", ""))
    return [java, *options, "-cp", str(jar), MAIN, str(os.getpid())]


def _words(text: str) -> list[str]:
    """Quotes keep spaces. A backslash is itself, as the paths of Windows need."""
    quoted = "\"([^\"]*)\"|'([^']*)'"
    words = re.finditer(rf"(?:{quoted}|\S)+", text)
    return [re.sub(quoted, r"\1\2", word[0]) for word in words]


def _environment() -> dict[str, str]:
    """In an ASCII locale Java cannot open a file whose name has other letters."""
    names = ("LC_ALL", "LC_CTYPE", "LANG")
    locale = next(filter(None, map(os.environ.get, names)), "C")
    if sys.platform == "linux" and locale in ("C", "POSIX"):
        return {**os.environ, "LC_ALL": "C.UTF-8"}
    return dict(os.environ)


class JavaProcess:
    """Serves the working directory in which it was started."""

    def __init__(self) -> None:
        command = _command()
        self._directory = os.getcwd()
        self._folder = TemporaryFolder()
        self.scratch = self._folder.path / "table"
        self._log = self._folder.path / "log"
        self._replies: queue.SimpleQueue[dict[str, Any]] = queue.SimpleQueue()
        # In a group of its own, so that Ctrl-C reaches Python alone.
        with self._log.open("ab") as log:
            self._process = subprocess.Popen(
                command,
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=log,
                env=_environment(),
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            )
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()

    def is_usable(self) -> bool:
        return (
            self._process.poll() is None
            and self._directory == os.getcwd()
            and self._log.exists()
        )

    def send(self, line: str) -> None:
        assert self._process.stdin is not None
        rest = memoryview(f"{line}\n".encode())
        try:
            while rest:
                written = self._process.stdin.write(rest)
                rest = rest[written:]
        except OSError as error:
            # The next reply tells why it has died. Windows calls a broken pipe EINVAL.
            if error.errno not in (errno.EPIPE, errno.EINVAL):
                raise

    def receive(self, seconds: float) -> dict[str, Any]:
        """The next reply, which is empty if none has come by then."""
        try:
            return self._replies.get(timeout=seconds)
        except queue.Empty:
            return {}

    def close(self) -> None:
        assert self._process.stdin is not None
        self._process.stdin.close()
        self._process.kill()
        self._reader.join()
        self._folder.remove()

    def _read(self) -> None:
        assert isinstance(self._process.stdout, io.RawIOBase)
        said = b""
        with io.BufferedReader(self._process.stdout) as lines:
            for line in lines:
                if line.startswith(b'{"') and line.endswith(b"\n"):
                    self._replies.put(json.loads(line))
                else:
                    said = (said + line)[-2000:]
        code = self._process.wait()
        said += self._log.read_bytes()[-2000:] if self._log.exists() else b""
        message = _cause_of_death(code, said.decode(errors="replace"))
        self._replies.put({"error": {"message": message, "input": False}})


def _cause_of_death(code: int, said: str) -> str:
    if re.search(
        "UnsupportedClassVersion|Unrecognized option: --add|Unable to l", said
    ):
        return f"{NEEDS_JAVA}, and found an older one or none. Set JAVA_HOME."
    return (
        f"Patchwork's Java process has stopped with code {code};"
        f" the next call starts it again.\n{said}"
    ).strip()
