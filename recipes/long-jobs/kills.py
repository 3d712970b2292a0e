#!/usr/bin/env python3
"""Kills `lm build`, `graph` and a batch `decode` at random moments: kills.py [KILLS [SEED]].

After each kill an output must be absent, or hold the bytes of an unbroken run. A last run, which
for `decode` resumes, must give those bytes and leave nothing else. Every fourth kill is Ctrl-C,
which must itself leave no temporary file and print no error.
"""

import random
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from common import QUERENT, querent, write_clips, write_lm


def results(folder: Path) -> dict[str, dict[Path, bytes]]:
    """The files of each output, without the temporary ones and the journal."""
    return {
        entry.name: {
            file: file.read_bytes() for file in [entry, *entry.rglob("*")] if file.is_file()
        }
        for entry in folder.iterdir()
        if not entry.name.startswith(".") and entry.suffix != ".resume"
    }


def start_again(folder: Path) -> None:
    for name in results(folder):
        if (folder / name).is_dir():
            shutil.rmtree(folder / name)
        else:
            (folder / name).unlink()


def check(name: str, call: list[str | Path], folder: Path, kills: int, rng: random.Random) -> None:
    folder.mkdir()
    querent(*call)
    start = time.monotonic()
    querent(*call)
    seconds = time.monotonic() - start
    right = results(folder)
    start_again(folder)
    killed = midway = 0
    writing = 0.05
    while killed < kills:
        stop = signal.SIGINT if killed % 4 == 3 else signal.SIGKILL
        before = set(folder.glob(".*"))
        with subprocess.Popen(
            [QUERENT, *call],
            stderr=subprocess.PIPE,
            text=True,
            # A shell that starts this in the background has its children ignore Ctrl-C.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # noqa: PLW1509
        ) as process:
            # Writing can be a small part of a run, so every other kill is aimed at it.
            aimed = killed % 2 == 1
            while aimed and process.poll() is None and set(folder.glob(".*")) <= before:
                time.sleep(0.005)
            time.sleep(rng.uniform(0, writing if aimed else seconds))
            process.send_signal(stop)
            messages = process.communicate()[1]
        left = set(folder.glob(".*")) - before
        found = results(folder)
        assert all(right.get(key) == found[key] for key in found), f"{name} left a wrong file"
        if process.returncode == 0:
            assert found == right, f"{name} ended without its output"
            writing /= 2 if aimed else 1
        else:
            assert process.returncode in (-stop, 128 + stop), messages
            killed += 1
            midway += bool(left)
        if stop == signal.SIGINT:
            assert not left and "Exception" not in messages, f"{left} {messages}"
        start_again(folder)
    querent(*call)
    assert results(folder) == right, f"{name} gave other bytes after the kills"
    assert {entry.name for entry in folder.iterdir()} == set(right), f"{name} left litter"
    print(f"{name}: {killed} kills, {midway} of them with a file half written; none left it wrong")


def main() -> None:
    kills = int(sys.argv[1]) if sys.argv[1:] else 20
    rng = random.Random(int(sys.argv[2]) if sys.argv[2:] else 0)
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        large = write_lm(work / "large.arpa", 400, 300)
        small = write_lm(work / "small.arpa", 60, 5)
        clips = write_clips(work / "clips", 20, 1)
        check("lm build", ["lm", "build", large, work / "a/lm.qlm"], work / "a", kills, rng)
        check("graph", ["graph", "--lm", small, work / "b/graph"], work / "b", kills, rng)
        call: list[str | Path] = ["decode", "--model", work / "b/graph", "--lm", large, clips]
        call += ["--output", work / "c/text", "--lattices", work / "c/lat.gz", "--resume"]
        check("decode", call, work / "c", kills, rng)


if __name__ == "__main__":
    main()
