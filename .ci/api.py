#!/usr/bin/env python3
"""Compares the public API with its listing in config/api.txt, after `mvn package`.

A line that the code has lost fails the check. With --write, the listing is made again.
"""

import re
import subprocess
import sys
from pathlib import Path

from program import ROOT, commands

LISTING = ROOT / "config" / "api.txt"
HEADING = (
    "# The public API: what a release may add to and never take from. Made by .ci/api.py --write."
)
NOT_LIBRARIES = {"cli", "recipes"}
# These say how a member is made, and may change.
PRIVATE_MATTERS = re.compile(r"\b(final|synchronized|native|abstract|default|volatile) ")
EVERY_OBJECT = re.compile(r" (toString\(\)|hashCode\(\)|equals\(Object\))$")


def class_files() -> list[Path]:
    """Those of the packages without `internal` in their name, whose sources still exist."""
    files = []
    for source in sorted(ROOT.glob("*/src/main/java/**/*.java")):
        module, _, _, _, *package, name = source.relative_to(ROOT).with_suffix("").parts
        if module not in NOT_LIBRARIES and "internal" not in package and "-" not in name:
            folder = ROOT.joinpath(module, "target", "classes", *package)
            files += [folder / f"{name}.class", *sorted(folder.glob(f"{name}$*.class"))]
    return files


def java_api() -> set[str]:
    call = ["javap", "-protected", *map(str, class_files())]
    text = subprocess.run(call, check=True, stdout=subprocess.PIPE, text=True).stdout
    text = PRIVATE_MATTERS.sub("", re.sub(r"\bjava\.lang\.(?=[A-Z])", "", text))
    lines = set()
    for kind, name, parents, body in re.findall(
        r"^public (class|interface) ([\w.$]+)(.*) \{\n((?:  .*\n)*)\}", text, re.MULTILINE
    ):
        lines.add(f"{name}: {kind}")
        # One line for each parent, so that a class may gain another.
        plain = re.sub(r"<[^<>]*(<[^<>]*>[^<>]*)*>", "", parents)
        lines.update(f"{name}: is {parent}" for parent in re.findall(r"[\w.$]*[A-Z][\w$]*", plain))
        for member in body.splitlines():
            if not EVERY_OBJECT.search(member := member.strip(" ;")):
                lines.add(f"{name}: {member.removeprefix('public ').replace(name + '(', 'new(')}")
    return lines


def command_api() -> set[str]:
    lines = set()
    for name, options in commands().items():
        lines.add(f"querent {name}")
        lines.update(
            f"querent {name} {option}" + (" VALUE" if valued else "")
            for option, valued in options.items()
            if option != "--help"
        )
    return lines


def main() -> int:
    if sys.argv[1:] not in ([], ["--write"]):
        sys.exit(__doc__)
    present = java_api() | command_api()
    listed = set(LISTING.read_text().splitlines()[1:])
    for line in sorted(listed - present):
        print(f"removed: {line}")
    if sys.argv[1:]:
        LISTING.write_text("\n".join([HEADING, *sorted(present)]) + "\n")
        return 0
    if added := present - listed:
        print(f"{len(added)} additions are not listed yet; run .ci/api.py --write before a release")
    return 1 if listed - present else 0


if __name__ == "__main__":
    sys.exit(main())
