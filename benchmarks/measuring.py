"""Time and memory of a whole process."""

import os
import subprocess
import sys
import tempfile
import time
from typing import NamedTuple


class Cost(NamedTuple):
    """`peak_mb` is that of the largest single process, the command's or one of its workers."""

    seconds: float
    cpu_seconds: float
    peak_mb: float


def run(*command: object) -> Cost:
    with tempfile.TemporaryFile() as messages:
        started = time.perf_counter()
        process = subprocess.Popen(list(map(str, command)), stdout=subprocess.DEVNULL, stderr=messages)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        if status:
            messages.seek(0)
            raise SystemExit(messages.read().decode())
    per_megabyte = 2**20 if sys.platform == "darwin" else 2**10
    return Cost(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / per_megabyte)


def outputfloor(*arguments: object) -> Cost:
    return run(sys.executable, "-m", "outputfloor", *arguments)
