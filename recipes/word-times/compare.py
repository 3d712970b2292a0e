"""Compares the word starts of a ctm with a reference, over the words that were recognized.

querent decode --format ctm OUT_DIR > decoded.ctm
python compare.py OUT_DIR/reference.ctm decoded.ctm
"""

import argparse
import statistics
from collections import defaultdict
from difflib import SequenceMatcher
from pathlib import Path


def read_ctm(path: Path) -> dict[str, list[tuple[str, float]]]:
    """The words of each utterance, with their starts."""
    utterances: dict[str, list[tuple[str, float]]] = defaultdict(list)
    for line in path.read_text("utf-8").splitlines():
        if line.strip() and not line.startswith(";;"):
            name, _, start, _, word = line.split()[:5]
            utterances[name].append((word.lower(), float(start)))
    return utterances


def main() -> None:
    parser = argparse.ArgumentParser(description="Compare word starts with a reference.")
    parser.add_argument("reference", type=Path)
    parser.add_argument("decoded", type=Path)
    parser.add_argument("--tolerance", type=int, default=50, help="in milliseconds")
    arguments = parser.parse_args()

    reference, decoded = read_ctm(arguments.reference), read_ctm(arguments.decoded)
    errors: list[int] = []
    for name, wanted in reference.items():
        found = decoded[name]
        matcher = SequenceMatcher(None, [w for w, _ in wanted], [w for w, _ in found], False)
        for i, j, size in matcher.get_matching_blocks():
            errors += [round(1000 * (found[j + k][1] - wanted[i + k][1])) for k in range(size)]
    if not errors:
        raise SystemExit("no word of the reference was recognized")
    close = sum(abs(error) <= arguments.tolerance for error in errors)
    print(f"{len(errors)} of {sum(map(len, reference.values()))} words recognized")
    print(f"{close / len(errors):.1%} of them start within {arguments.tolerance} ms")
    print(f"median error {statistics.median(errors):+.0f} ms (positive is late)")


if __name__ == "__main__":
    main()
