#!/usr/bin/env python3
"""Measures what hot words gain, and how long they and new words take to load.

A word is rare if the books have it less than once in a million words. The hot words are the rare
words of all references, and 1,000 rare words of the books that no reference has. An error counts
against the rare words if the reference has one there, or if a hot word is inserted (Le et al.,
Interspeech 2021). Options after -- go to `querent decode`.

    recipes/hotwords.py ../shared/speech/clean
    recipes/hotwords.py ../shared/speech/unseen --half first --boost 3 --boost 5
    recipes/hotwords.py ../shared/speech/unseen --scores logits -- --model wav2vec2 --lm books.qlm
    recipes/hotwords.py ../shared/speech/unseen --load
"""

import argparse
import lzma
import random
import subprocess
import sys
import time
import wave
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
DISTRACTORS = 1000
NEW_WORDS = 100
REPEATS = 5

Transcripts = dict[str, list[str]]


def rare_and_common(books: Path, work: Path) -> tuple[list[str], set[str]]:
    """The books' words, split at one in a million. A word seen once is mostly a misprint."""
    saved = work / "counts.txt"
    if not saved.exists():
        counter: Counter[str] = Counter()
        with lzma.open(books, "rt", encoding="utf-8") as text:
            while lines := text.readlines(1 << 24):
                counter.update("".join(lines).split())
        saved.write_text("".join(f"{w} {n}\n" for w, n in counter.items()), encoding="utf-8")
    counts = {w: int(n) for w, n in map(str.split, saved.read_text("utf-8").splitlines())}
    limit = sum(counts.values()) / 1e6
    rare = sorted(word for word, count in counts.items() if 1 < count < limit)
    return rare, {word for word, count in counts.items() if count >= limit}


def transcripts(text: str) -> Transcripts:
    return {line.split()[0]: line.lower().split()[1:] for line in text.splitlines()}


def errors(reference: list[str], heard: list[str], hot: set[str]) -> tuple[int, int]:
    """The errors of a least edit distance on hot words, and on the others."""

    def charge(before: tuple[int, int], word: str) -> tuple[int, int]:
        return before[0] + 1, before[1] + (word in hot)

    row = [(0, 0)]
    for word in heard:
        row.append(charge(row[-1], word))
    for wanted in reference:
        above, row = row, [charge(row[0], wanted)]
        for at, word in enumerate(heard):
            diagonal = above[at] if word == wanted else charge(above[at], wanted)
            choices = [diagonal, charge(above[at + 1], wanted), charge(row[-1], word)]
            row.append(min(choices, key=lambda choice: choice[0]))
    total, on_hot = row[-1]
    return on_hot, total - on_hot


def decode(command: list[str]) -> str:
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    if result.returncode != 0:
        sys.exit(result.stderr)
    return result.stdout


def report(name: str, references: Transcripts, heard: Transcripts, hot: set[str]) -> None:
    counts = [errors(words, heard[key], hot) for key, words in references.items()]
    spoken = [word for words in references.values() for word in words]
    rare = sum(word in hot for word in spoken)
    on_rare, on_others = (sum(column) for column in zip(*counts, strict=True))
    others = len(spoken) - rare
    print(
        f"{name:14} {on_rare:4} errors on {rare} rare words,"
        f" {100 * on_others / others:5.2f}% WER on {others} others",
        flush=True,
    )


def silence(work: Path) -> str:
    """A recording of 0.2 s, as `querent bench` times a load with."""
    path = str(work / "silence.wav")
    with wave.open(path, "wb") as out:
        out.setparams((1, 2, 16000, 0, "NONE", ""))
        out.writeframes(bytes(2 * 3200))
    return path


def load_times(command: list[str], lists: dict[str, list[str]]) -> None:
    """What each list adds to the best wall time of a run on one short input."""
    best = dict.fromkeys(["", *lists], float("inf"))
    for _ in range(REPEATS):
        for name in best:
            start = time.perf_counter()
            decode(command + lists.get(name, []))
            best[name] = min(best[name], time.perf_counter() - start)
    for name in lists:
        print(f"{name}: {best[name] - best['']:.2f} s on top of {best['']:.2f} s")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("speech", type=Path, help="a folder of ID.flac and the file text")
    parser.add_argument("--scores", type=Path, help="a folder of ID.npy, in place of the audio")
    parser.add_argument("--half", choices=["first", "second"], help="of the speakers, sorted")
    parser.add_argument("--boost", action="append", help="in place of the default; may be repeated")
    parser.add_argument("--load", action="store_true", help="time the loading instead")
    parser.add_argument("--books", type=Path, default=ROOT.parent / "shared/text/books.txt.xz")
    parser.add_argument("--work", type=Path, default=ROOT / "target/hotwords")
    parser.add_argument("--querent", default=str(ROOT / "bin/querent"))
    split = sys.argv.index("--") if "--" in sys.argv else len(sys.argv)
    args = parser.parse_args(sys.argv[1:split])

    references = transcripts((args.speech / "text").read_text("utf-8"))
    args.work.mkdir(parents=True, exist_ok=True)
    rare, common = rare_and_common(args.books, args.work)
    spoken = {word for words in references.values() for word in words}
    distractors = random.Random(1).sample([w for w in rare if w not in spoken], DISTRACTORS)
    hot = (spoken - common) | set(distractors)
    if args.half:
        speakers = sorted({key.split("-")[0] for key in references})
        first = set(speakers[: len(speakers) // 2])
        references = {
            key: words
            for key, words in references.items()
            if (key.split("-")[0] in first) == (args.half == "first")
        }

    def saved(name: str, words: list[str]) -> str:
        path: Path = args.work / name
        path.write_text("".join(word + "\n" for word in words), encoding="utf-8")
        return str(path)

    command = [args.querent, "decode", *sys.argv[split + 1 :]]
    command += ["--scores"] if args.scores else []
    keys = sorted(references, key=lambda key: len(references[key]))
    inputs = [
        str(args.scores / f"{key}.npy" if args.scores else args.speech / f"{key}.flac")
        for key in keys
    ]
    if args.load:
        # No dictionary has a word with such an ending, so each is guessed.
        new = saved("new.txt", [word + "ovix" for word in distractors[:NEW_WORDS]])
        lists = {
            "1,000 common hot words": [
                "--hotwords",
                saved("common.txt", sorted(common)[::20][:1000]),
            ],
            "1,000 rare hot words": ["--hotwords", saved("rare.txt", distractors)],
            "100 new words": ["--add-words", new],
        }
        load_times(command + (inputs[:1] if args.scores else [silence(args.work)]), lists)
        return
    report("no hot words", references, transcripts(decode(command + inputs)), hot)
    command += ["--hotwords", saved("hot.txt", sorted(hot))]
    for boost in args.boost or [None]:
        extra = ["--hotword-boost", boost] if boost else []
        heard = transcripts(decode(command + extra + inputs))
        report(f"boost {boost or 'default'}", references, heard, hot)


if __name__ == "__main__":
    main()
