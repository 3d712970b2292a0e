"""Tunes one CTC decoder on half of the speakers, and measures it on the other half.

    python recipes/ctc/ctc_tune.py flashlight vocab.json lm.bin vocab.txt logits/ text

Every decoder gets the same treatment. A grid of 48 weights is tried with a search of middling
width. Then each limit of the search is narrowed from its widest for as long as that adds no error.
"""

import argparse
import functools
import itertools
import math
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np  # type: ignore[import-not-found, unused-ignore]
from ctc_peers import PEERS, Models, Settings, add_model_arguments, log_softmax

QUERENT = Path(__file__).resolve().parents[2] / "bin" / "querent"

Decode = Callable[[Settings, list[str]], dict[str, str]]


@dataclass(frozen=True)
class Space:
    weights: dict[str, list[float]]
    limits: dict[str, list[float]]
    """From the widest to the narrowest. The weights are tried with the third."""


WIDTHS = [100.0, 50, 25, 12, 6]
SPACES = {
    "greedy": Space({}, {}),
    "pyctcdecode": Space(
        {"alpha": [0.3, 0.45, 0.65, 0.9], "beta": [-1, 0.5, 2, 3.5], "unk": [-3.0, -6.0, -12.0]},
        {"beam": [16, 13, 10, 8, 6], "width": WIDTHS},
    ),
    "flashlight": Space(
        {"alpha": [0.7, 1, 1.5, 2.1], "beta": [-2.5, -1, 0.5, 2], "unk": [-math.inf, -10, -3]},
        {"beam": [25, 20, 16, 13, 10], "width": WIDTHS, "tokens": [32, 16, 8, 4]},
    ),
    "querent": Space(
        {
            "acoustic-scale": [3.3, 2.2, 1.5, 1.1],
            "word-penalty": [2, 0, -2, -4],
            "spelling-cost": [0, 5, 10],
        },
        {"beam": [32, 26, 20, 16, 13, 10], "max-active": WIDTHS},
    ),
}


def errors(reference: list[str], found: list[str]) -> int:
    row = list(range(len(found) + 1))
    for i, wanted in enumerate(reference, 1):
        before, row = row, [i]
        for j, word in enumerate(found):
            row.append(min(before[j] + (word != wanted), before[j + 1] + 1, row[j] + 1))
    return row[-1]


def peer(arguments: argparse.Namespace) -> Decode:
    model = PEERS[arguments.decoder](Models.read(arguments.vocab, arguments.lm, arguments.words))
    scores = {file.stem: log_softmax(np.load(file)) for file in arguments.scores.glob("*.npy")}

    def decode(settings: Settings, names: list[str]) -> dict[str, str]:
        search = model.decoder(settings)
        return {name: search(scores[name]) for name in names}

    return decode


def querent(arguments: argparse.Namespace) -> Decode:
    def decode(settings: Settings, names: list[str]) -> dict[str, str]:
        command = [arguments.querent, "decode", "--tokens", arguments.vocab, "--lm", arguments.lm]
        command += [f"--{name}={value:g}" for name, value in settings.items()]
        command += ["--scores", *(arguments.scores / f"{name}.npy" for name in names)]
        lines = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
        return dict(line.partition(" ")[::2] for line in lines.splitlines())

    return decode


def tune(space: Space, count: Callable[[Settings], int]) -> Settings:
    middling = {name: values[2] for name, values in space.limits.items()}
    grid = [
        dict(zip(space.weights, values, strict=True)) | middling
        for values in itertools.product(*space.weights.values())
    ]

    def with_neighbours(settings: Settings) -> tuple[int, float]:
        """A tie goes to the point whose surroundings are best."""
        near = [o for o in grid if sum(o[name] != settings[name] for name in settings) <= 1]
        return count(settings), sum(map(count, near)) / len(near)

    best = min(grid, key=with_neighbours) | {name: wide[0] for name, wide in space.limits.items()}
    least = count(best)
    for name, values in space.limits.items():
        for value in values[1:]:
            if count(best | {name: value}) > least:
                break
            best = best | {name: value}
    return best


def describe(settings: Settings) -> str:
    return " ".join(f"{name}={value:g}" for name, value in settings.items())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("decoder", choices=SPACES)
    add_model_arguments(parser)
    parser.add_argument("scores", type=Path, help="a folder of SPEAKER-NAME.npy files")
    parser.add_argument("text", type=Path, help="the transcripts")
    parser.add_argument("--swap", action="store_true", help="tune on the second half")
    parser.add_argument("--querent", type=Path, default=QUERENT, help="the program")
    arguments = parser.parse_args()

    rows = [line.split() for line in arguments.text.read_text(encoding="utf-8").splitlines()]
    references = {row[0]: [word.lower() for word in row[1:]] for row in rows}
    speakers = sorted({name.split("-")[0] for name in references})
    first = [name for name in references if name.split("-")[0] in speakers[: len(speakers) // 2]]
    second = [name for name in references if name not in first]
    tuned, measured = (second, first) if arguments.swap else (first, second)
    decode = querent(arguments) if arguments.decoder == "querent" else peer(arguments)

    def count(names: list[str], settings: Settings) -> int:
        found = decode(settings, names)
        return sum(
            errors(references[name], found[name].lower().replace("<unk>", "").split())
            for name in names
        )

    @functools.cache
    def count_once(settings: tuple[tuple[str, float], ...]) -> int:
        total = count(tuned, dict(settings))
        print(describe(dict(settings)), total, file=sys.stderr)
        return total

    best = tune(SPACES[arguments.decoder], lambda settings: count_once(tuple(settings.items())))
    wrong = count(measured, best)
    words = sum(len(references[name]) for name in measured)
    print(f"{arguments.decoder} {describe(best)}")
    print(f"{wrong} errors in the {words} words of the other half: WER {100 * wrong / words:.2f}%")


if __name__ == "__main__":
    main()
