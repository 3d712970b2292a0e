"""What the checks know of the program in this checkout."""

import re
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def help_text(*command: str) -> str:
    call = [str(ROOT / "bin" / "querent"), *command, "--help"]
    return subprocess.run(call, check=True, stdout=subprocess.PIPE, text=True).stdout


def commands() -> dict[str, dict[str, bool]]:
    """For each command its options, and for each of those whether it takes a value."""
    table = help_text().split("\n\n")[1]
    found = {}
    for name in re.findall(r"^  ([a-z-]+(?: [a-z-]+)?)  ", table, re.MULTILINE):
        rows = re.findall(r"^  (--[\w-]+)( [^ a-z])?", help_text(*name.split()), re.MULTILINE)
        found[name] = {option: bool(value) for option, value in rows}
    return found
