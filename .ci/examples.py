#!/usr/bin/env python3
"""Checks the examples in the README and docs/, or in the pages that are named.

A fenced block tagged
  sh        is run; all those of a page in order, in one folder that starts with the samples
  output    must match, line by line, what the block before it printed; ... matches anything
  java      is compiled as the body of a method, and with the tag `java run` also run
Every call of querent, wherever it stands, must name a command and options that exist, and every
relative link must lead to a file.
"""

import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from program import ROOT, commands

FENCE = re.compile(r"^( *)```(.*)\n((?:.*\n)*?) *```$", re.MULTILINE)
CALL = re.compile(r"(?:^|[`|(;&/$] ?|  |=\S* )querent ([a-z][^`|;&#)\n]*)", re.MULTILINE)
SECONDS = 300


@dataclass
class Block:
    line: int
    tag: str
    text: str
    output: str = ""


def blocks(page: str) -> list[Block]:
    found: list[Block] = []
    for fence in FENCE.finditer(page):
        text = re.sub(f"(?m)^{fence[1]}", "", fence[3])
        if fence[2].strip() == "output" and found:
            found[-1].output = text
        else:
            found.append(Block(page.count("\n", 0, fence.start()) + 1, fence[2].strip(), text))
    return found


def wrong_calls(page: str, known: dict[str, dict[str, bool]]) -> Iterator[str]:
    for call in CALL.findall(page.replace("\\\n", " ")):
        words = call.split()
        name = next((n for n in (" ".join(words[:2]), words[0]) if n in known), None)
        if name is not None:
            for option in re.findall(r"(?<![\w-])--[a-z][\w-]*", call):
                if option not in known[name]:
                    yield f"'querent {name}' has no option {option}"
        elif words[0] not in ("help", "spark"):
            start = " ".join(word for word in words[:2] if word.isalpha() and word.islower())
            if not any(other.startswith(start + " ") for other in known):
                yield f"there is no command 'querent {' '.join(words[:2])}'"


def dead_links(page: str, folder: Path) -> Iterator[str]:
    for target in re.findall(r"\]\(([^):#\s]+)(?:#[^)]*)?\)", FENCE.sub("", page)):
        if not (folder / target).exists():
            yield f"the link to {target} leads nowhere"


def run(block: Block, call: list[str], folder: Path) -> Iterator[str]:
    path = f"{ROOT / 'bin'}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(
        call,
        cwd=folder,
        env={**os.environ, "PATH": path},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        errors="replace",
        timeout=SECONDS,
        check=False,
    )
    if done.returncode != 0:
        yield f"line {block.line}: exit status {done.returncode}\n{done.stderr[-2000:]}"
        return
    printed = (" ".join(line.split()) for line in done.stdout.splitlines())
    for wanted in filter(None, (" ".join(line.split()) for line in block.output.splitlines())):
        pattern = ".*".join(re.escape(part.strip()) for part in wanted.split("..."))
        if wanted != "..." and not any(re.fullmatch(pattern, line) for line in printed):
            yield f"line {block.line}: '{wanted}' is not in the output\n{done.stdout[-2000:]}"
            return


def java_faults(block: Block, folder: Path) -> Iterator[str]:
    built = [path.relative_to(ROOT).parts for path in ROOT.glob("*/target/classes/**/*.class")]
    packages = {"java.io", "java.nio.file", "java.util"}
    packages.update(".".join(p[3:-1]) for p in built if p[0] != "recipes" and "internal" not in p)
    lines = block.text.splitlines()
    head = [f"import {package}.*;" for package in sorted(packages)]
    head += [line for line in lines if line.startswith("import ")]
    head.append("class Example { public static void main(String[] args) throws Exception {")
    body = [line for line in lines if not line.startswith("import ")]
    (folder / "Example.java").write_text(" ".join(head) + "\n" + "\n".join(body) + "\n}}\n")
    jars = [ROOT / "target/launcher/current/*", *ROOT.glob("*/target/classes"), folder]
    jars += [lib / "*" for lib in ROOT.glob("*/target/lib")]
    options = ["-cp", os.pathsep.join(map(str, jars))]
    javac = ["javac", "-J-XX:TieredStopAtLevel=1", "-proc:none", *options, "Example.java"]
    faults = list(run(Block(block.line, block.tag, block.text), javac, folder))
    yield from faults
    if block.tag == "java run" and not faults:
        yield from run(block, ["java", *options, "Example"], folder)


def failed_examples(page: str) -> Iterator[str]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for shared in ("bin", "clients", "python", "recipes", "samples"):
            if (ROOT / shared).exists():
                (folder / shared).symlink_to(ROOT / shared)
        for block in blocks(page):
            if block.tag == "sh":
                yield from run(block, ["bash", "-euo", "pipefail", "-c", block.text], folder)
            elif block.tag in ("java", "java run"):
                yield from java_faults(block, folder)


def main() -> int:
    pages = [Path(name) for name in sys.argv[1:]]
    known = commands()
    faults = 0
    for path in pages or [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]:
        page = path.read_text()
        found = [*wrong_calls(page, known), *dead_links(page, path.parent), *failed_examples(page)]
        for fault in found:
            print(f"{os.path.relpath(path)}: {fault}", flush=True)
        faults += len(found)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
