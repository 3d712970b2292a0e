"""Measures the normalized cross entropy (NCE) of the confidences in a ctm.

    querent decode --format ctm ../shared/speech/unseen > unseen.ctm
    python recipes/confidences.py ../shared/speech/unseen/text unseen.ctm

NCE is NIST's measure: 1 for confidences that tell right words from wrong ones perfectly, 0 for
giving every word the share of right words, and below 0 for misleading ones.
"""

import argparse
import math
from collections import defaultdict
from pathlib import Path

BINS = 5
LEAST_PROBABILITY = 1e-7


def right_words(reference: list[str], hypothesis: list[str]) -> list[bool]:
    """Which words of the hypothesis a Levenshtein alignment matches."""
    table = [list(range(len(reference) + 1))]
    for word in hypothesis:
        above, row = table[-1], [len(table)]
        for r, wanted in enumerate(reference):
            row.append(min(above[r] + (word != wanted), above[r + 1] + 1, row[r] + 1))
        table.append(row)
    right = [False] * len(hypothesis)
    h, r = len(hypothesis), len(reference)
    while h > 0 and r > 0:
        same = hypothesis[h - 1] == reference[r - 1]
        if table[h][r] == table[h - 1][r - 1] + (not same):
            h, r = h - 1, r - 1
            right[h] = same
        elif table[h][r] == table[h - 1][r] + 1:
            h -= 1
        else:
            r -= 1
    return right


def read_words(text: Path, ctm: Path) -> list[tuple[bool, float]]:
    """For each word of the ctm, whether it is right, and its confidence."""
    lines = [line.split() for line in text.read_text("utf-8-sig").splitlines() if line.strip()]
    references = {fields[0]: fields[1:] for fields in lines}
    utterances: dict[str, list[list[str]]] = defaultdict(list)
    for fields in map(str.split, ctm.read_text("utf-8-sig").splitlines()):
        if fields and not fields[0].startswith(";;"):
            if len(fields) < 6 or fields[0] not in references:
                raise SystemExit(f"{ctm}: no confidence or no reference for: {' '.join(fields)}")
            utterances[fields[0]].append(fields)
    words: list[tuple[bool, float]] = []
    for name, rows in utterances.items():
        right = right_words(references[name], [row[4] for row in rows])
        words += zip(right, (float(row[5]) for row in rows), strict=True)
    return words


def cross_entropy(words: list[tuple[bool, float]]) -> float:
    return -sum(math.log(max(LEAST_PROBABILITY, p if right else 1 - p)) for right, p in words)


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure the NCE of the confidences in a ctm.")
    parser.add_argument("reference", type=Path, help="on each line an id, then words")
    parser.add_argument("ctm", type=Path)
    arguments = parser.parse_args()

    words = read_words(arguments.reference, arguments.ctm)
    count = sum(right for right, _ in words)
    if count in (0, len(words)):
        raise SystemExit("NCE needs both right and wrong words")
    share = count / len(words)
    nce = 1 - cross_entropy(words) / cross_entropy([(right, share) for right, _ in words])
    print(f"NCE {nce:.3f} over {len(words)} words, of which {share:.1%} are right")
    for step in range(BINS):
        hits = [right for right, p in words if min(int(p * BINS), BINS - 1) == step]
        if hits:
            bounds = f"{step / BINS:.1f} to {(step + 1) / BINS:.1f}"
            print(f"confidence {bounds}: {len(hits):6d} words, {sum(hits) / len(hits):.1%} right")


if __name__ == "__main__":
    main()
