#!/usr/bin/env python3
"""Decodes many short files on one thread and on eight, under Linux: batch.py [FILES].

The outputs must be the same, and from the second fifth of the run to the last neither the resident
memory nor the number of open files may grow.
"""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from common import QUERENT, querent, write_clips, write_lm

# The JIT's code, and the heap's pages as they are first used.
SPARE_MEGABYTES = 30


def decode(call: list[str | Path], threads: int, count: int) -> list[bytes]:
    lines = []
    megabytes = [0] * 5
    files = [0] * 5
    with subprocess.Popen([*call, f"--threads={threads}"], stdout=subprocess.PIPE) as process:
        for number, line in enumerate(process.stdout or []):
            lines.append(line)
            if number % 20 == 0:
                fifth = 5 * number // count
                status = Path(f"/proc/{process.pid}/status").read_text()
                if resident := re.search(r"VmRSS:\s*(\d+)", status):
                    megabytes[fifth] = max(megabytes[fifth], int(resident[1]) >> 10)
                    files[fifth] = max(files[fifth], len(os.listdir(f"/proc/{process.pid}/fd")))
    print(f"--threads {threads}, the most in each fifth: {megabytes} MB, {files} open files")
    assert process.returncode == 0 and len(lines) == count
    assert 0 < megabytes[4] <= megabytes[1] + SPARE_MEGABYTES, "the memory grows"
    assert files[4] <= files[1] + threads + 2, "the open files grow"
    return lines


def main() -> None:
    count = int(sys.argv[1]) if sys.argv[1:] else 10_000
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        querent("graph", "--lm", write_lm(work / "small.arpa", 30, 3), work / "graph")
        call: list[str | Path] = [QUERENT, "decode", "--model", work / "graph", "--format=json"]
        call += [
            "--lm",
            write_lm(work / "large.arpa", 30, 20),
            write_clips(work / "in", count, 0.3),
        ]
        assert decode(call, 1, count) == decode(call, 8, count), "the threads change the output"
        print(f"{count} files: the same output")


if __name__ == "__main__":
    main()
