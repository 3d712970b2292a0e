"""The small models and inputs of the checks of long jobs."""

import random
import re
import subprocess
import wave
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent.parent
QUERENT = str(ROOT / "bin" / "querent")


def querent(*arguments: str | Path) -> None:
    done = subprocess.run([QUERENT, *arguments], capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise SystemExit(f"querent {arguments[0]} failed: {done.stderr}")


def write_lm(path: Path, size: int, followers: int) -> Path:
    """A random bigram model of the sample's words and of others from the licence."""
    rng = random.Random(1)
    text = (ROOT / "samples" / "text").read_text() + (ROOT / "LICENSE").read_text()
    words = list(dict.fromkeys(re.findall(r"\b[a-z]+\b", text)))[:size]
    lines = ["\\data\\", f"ngram 1={len(words) + 2}", f"ngram 2={len(words) * followers}"]
    lines += ["\\1-grams:", "-99 <s> 0", "-1 </s>"]
    lines += [f"{-2 - rng.random():.4f} {word} -0.3" for word in words]
    lines.append("\\2-grams:")
    for word in words:
        lines += [f"{-2 - rng.random():.4f} {word} {w}" for w in rng.sample(words, followers)]
    path.write_text("\n".join([*lines, "\\end\\\n"]))
    return path


def write_clips(folder: Path, count: int, seconds: float) -> Path:
    """Pieces of the sample, each from another place."""
    rng = random.Random(2)
    folder.mkdir()
    with wave.open(str(ROOT / "samples" / "window.wav")) as sample:
        length = int(seconds * sample.getframerate())
        for number in range(count):
            sample.setpos(rng.randrange(sample.getnframes() - length))
            with wave.open(str(folder / f"{number:05}.wav"), "wb") as clip:
                clip.setparams(sample.getparams())
                clip.writeframes(sample.readframes(length))
    return folder
