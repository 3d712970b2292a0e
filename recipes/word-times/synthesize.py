"""Synthesizes sentences with Piper, and writes where each word lies as a ctm.

    pip install piper-tts onnx    # and SoX, to convert to 16 kHz
    python synthesize.py en_US-ljspeech-medium.onnx sentences.txt OUT_DIR

The voice's duration model says how many samples each phoneme gets, so the times owe nothing to a
recognizer. The space between two words has a duration too, and their boundary is its middle.
"""

import argparse
import importlib
import subprocess
from pathlib import Path
from typing import Any

NOT_IN_WORDS = {"^", "$", " ", "."}


def word_spans(phonemes: list[tuple[str, float]]) -> list[tuple[float, float]]:
    """The start and end of each word, from each phoneme and its length in seconds."""
    spans: list[tuple[float, float]] = []
    now = 0.0
    start: float | None = None
    for phoneme, seconds in phonemes:
        if phoneme not in NOT_IN_WORDS:
            start = now if start is None else start
        elif start is not None:
            end = now + seconds / 2 if phoneme == " " else now
            spans.append((start, end))
            start = end if phoneme == " " else None
        now += seconds
    return spans


def write_wav(samples: bytes, rate: int, target: Path) -> None:
    """Converts 16-bit samples to a 16 kHz WAV file, with headroom and without dither."""
    raw = ["-t", "raw", "-r", str(rate), "-e", "signed", "-b", "16", "-c", "1", "-"]
    command = ["sox", "-D", "-v", "0.7", *raw, "-r", "16000", str(target)]
    subprocess.run(command, input=samples, check=True)


def main() -> None:
    parser = argparse.ArgumentParser(description="Synthesize speech with known word times.")
    parser.add_argument("voice", type=Path, help="a Piper voice, with its .json beside it")
    parser.add_argument("sentences", type=Path, help="a sentence a line, without punctuation")
    parser.add_argument("out", type=Path, help="gets the WAV files, text and reference.ctm")
    arguments = parser.parse_args()

    piper: Any = importlib.import_module("piper")
    voice = piper.PiperVoice.load(arguments.voice, include_alignments=True)
    repeatable = piper.SynthesisConfig(noise_scale=0.0, noise_w_scale=0.0)
    arguments.out.mkdir(parents=True, exist_ok=True)
    text, ctm = [], []
    for number, sentence in enumerate(arguments.sentences.read_text("utf-8").splitlines(), 1):
        name, words = f"timed-{number:02}", sentence.split()
        (audio,) = voice.synthesize(sentence + ".", repeatable, include_alignments=True)
        spans = word_spans(
            [(p.phoneme, p.num_samples / audio.sample_rate) for p in audio.phoneme_alignments]
        )
        if len(spans) != len(words):
            raise SystemExit(f"line {number}: Piper joins or splits words here; reword it")
        write_wav(audio.audio_int16_bytes, audio.sample_rate, arguments.out / f"{name}.wav")
        text.append(f"{name} {sentence}\n")
        for word, (start, end) in zip(words, spans, strict=True):
            ctm.append(f"{name} 1 {start:.3f} {end - start:.3f} {word}\n")
    (arguments.out / "text").write_text("".join(text), "utf-8")
    (arguments.out / "reference.ctm").write_text("".join(ctm), "utf-8")


if __name__ == "__main__":
    main()
