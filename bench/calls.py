"""Calls the package many times. After the 200th call, a fifth of them and all, prints
the seconds a call, the KiB of Python and Java, and the number of temporary files."""

import os
import subprocess
import sys
import tempfile
import time

import patchworksim as pw


def report(seconds: float) -> None:
    me = str(os.getpid())
    listed = subprocess.check_output(["ps", "-o", "rss=,comm=", "-p", me, "--ppid", me])
    rows = [line.split() for line in listed.splitlines()]
    size = sum(int(row[0]) for row in rows if row[1] != b"ps")
    files = sum(len(names) for _, _, names in os.walk(tempfile.gettempdir()))
    print(seconds, size, files)


calls = int(sys.argv[1])
pw.run("bench/small.conf")
began = time.monotonic()
for call in range(1, calls + 1):
    pw.run("bench/small.conf", {"parameters.birth": 1 + call / calls}).totals
    if call in (200, calls // 5, calls):
        report((time.monotonic() - began) / call)
