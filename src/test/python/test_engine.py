import multiprocessing
import os
import signal
import subprocess
import sys
import time
import warnings

import patchworksim as pw
import pytest
from patchworksim import _engine

ENDLESS = {
    "species": "N",
    "reactions": [{"equation": "0 -> N", "rate": 9}, {"equation": "N -> 0", "rate": 1}],
    "run.until": 1e12,
}


def engine():
    return _engine._process._process


def test_one_engine_is_kept_and_started_again(decay):
    first = pw.run(decay).totals
    process = engine()
    with pytest.raises(pw.PatchworkError, match="max-count") as failure:
        pw.run(ENDLESS, {"run.max-count": 3})
    assert not isinstance(failure.value, pw.InputError)
    assert engine() is process
    process.kill()
    process.wait()
    assert pw.run(decay).totals.equals(first)


def test_death_in_a_run_is_an_error(monkeypatch):
    monkeypatch.setattr(_engine._Status, "show", lambda self, line: engine().kill())
    with pytest.raises(pw.PatchworkError, match="has stopped with code -9"):
        pw.run(ENDLESS)
    assert len(pw.examples()) > 10


def test_a_warning_that_is_an_error_stops_the_run(decay):
    with warnings.catch_warnings(), pytest.raises(pw.PatchworkWarning, match="sde"):
        warnings.simplefilter("error")
        pw.run(ENDLESS, {"run.tolerance": 0.1})
    assert pw.run(decay).status == "complete"


def test_a_forked_worker_has_its_own_engine(decay):
    expected = pw.run(decay)
    process = engine()
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply(pw.run, [decay]).totals.equals(expected.totals)
    assert engine() is process and process.poll() is None


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True)
    return state.stdout.strip()[:1] not in (b"", b"Z")


def test_ctrl_c_leaves_python_alive_and_the_engine_ends_with_it(tmp_path):
    script = f"""
import patchworksim as pw, signal
signal.signal(signal.SIGINT, signal.default_int_handler)
pw.examples()
print(pw._engine._process._process.pid)
try:
    pw.run({ENDLESS}, out="run")
except KeyboardInterrupt:
    print(pw.open("run").status, pw._engine._process._process.pid)
pw.resume("run")
"""
    with subprocess.Popen(
        [sys.executable, "-u", "-W", "ignore", "-c", script],
        cwd=tmp_path,
        env={**os.environ, "TMPDIR": str(tmp_path)},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        start_new_session=True,
    ) as python:
        try:
            pid = int(python.stdout.readline())
            assert "%" in python.stdout.readline()
            os.killpg(python.pid, signal.SIGINT)
            assert "patchworksim.resume('run')" in python.stdout.readline()
            assert python.stdout.readline() == f"interrupted {pid}\n"
            assert "%" in python.stdout.readline()
        finally:
            python.kill()
    deadline = time.monotonic() + 60
    while is_running(pid):
        assert time.monotonic() < deadline
        time.sleep(0.1)


def test_missing_and_old_java_are_named(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("JAVA_HOME", str(tmp_path))
    with pytest.raises(pw.PatchworkError, match="needs Java 17 or later, and there"):
        pw.examples()
    java = tmp_path / "bin" / "java"
    java.parent.mkdir()
    java.write_text("#!/bin/sh\necho java.lang.UnsupportedClassVersionError >&2\n")
    java.chmod(0o755)
    with pytest.raises(pw.PatchworkError, match="needs Java 17 or later, and found"):
        pw.examples()


def test_java_options_keep_their_backslashes(monkeypatch):
    given = r"""-Da=C:\temp\x  -Db="D:\my files\" '-Dc=\\d e' -De=O'Neil"""
    monkeypatch.setenv("JAVA_OPTS", given)
    assert [word for word in pw._process._command() if word.startswith("-D")] == [
        r"-Da=C:\temp\x",
        "-Db=D:\\my files\\",
        r"-Dc=\\d e",
        "-De=O'Neil",
    ]
