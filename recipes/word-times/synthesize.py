"""Synthesizes sentences with Flite, and writes where each word lies as a ctm.

    apt install flite
    python synthesize.py sentences.txt OUT_DIR

Flite fixes the length of each phone and then renders exactly that, so the times owe nothing to a
recognizer. The durations of a neural voice such as Piper's would not do: its vocoder moves sounds
up to 100 ms away from them. Three voices take turns.
"""

import argparse
import subprocess
from pathlib import Path

VOICES = ["rms", "slt", "awb"]
NO_SOUND = "none"


def say(text: str, voice: str, target: str) -> list[tuple[float, float]]:
    """Writes a 16 kHz WAV file, and gives the start and end of each phone that is no pause."""
    command = ["flite", "-voice", voice, "-psdur", "-t", text, "-o", target]
    fields = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    phones: list[tuple[float, float]] = []
    start = 0.0
    for name, end in (field.split(":") for field in fields):
        if name != "pau":
            phones.append((start, float(end)))
        start = float(end)
    return phones


def main() -> None:
    parser = argparse.ArgumentParser(description="Synthesize speech with known word times.")
    parser.add_argument("sentences", type=Path, help="a sentence a line, without punctuation")
    parser.add_argument("out", type=Path, help="gets the WAV files, text and reference.ctm")
    arguments = parser.parse_args()

    arguments.out.mkdir(parents=True, exist_ok=True)
    text, ctm = [], []
    for number, sentence in enumerate(arguments.sentences.read_text("utf-8").splitlines(), 1):
        name, words = f"timed-{number:02}", sentence.split()
        phones = say(sentence, VOICES[number % len(VOICES)], str(arguments.out / f"{name}.wav"))
        # Flite lists phones without words, so each word is said alone to count its phones.
        counts = [len(say(word, "kal16", NO_SOUND)) for word in words]
        if sum(counts) != len(phones):
            raise SystemExit(f"line {number}: a word has other phones here than alone; reword it")
        text.append(f"{name} {sentence}\n")
        for word, count in zip(words, counts, strict=True):
            start, end = phones[0][0], phones[count - 1][1]
            ctm.append(f"{name} 1 {start:.3f} {end - start:.3f} {word}\n")
            del phones[:count]
    (arguments.out / "text").write_text("".join(text), "utf-8")
    (arguments.out / "reference.ctm").write_text("".join(ctm), "utf-8")


if __name__ == "__main__":
    main()
