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
    sizes = subprocess.check_output(["ps", "-o", "rss=", "-p", me, "--ppid", me])
    files = sum(len(names) for _, _, names in os.walk(tempfile.gettempdir()))
    print(seconds, sum(map(int, sizes.split()[:2])), files)


calls = int(sys.argv[1])
pw.run("bench/small.conf")
began = time.monotonic()
for call in range(1, calls + 1):
    pw.run("bench/small.conf", {"parameters.birth": 1 + call / calls}).totals
    if call in (200, calls // 5, calls):
        report((time.monotonic() - began) / call)
