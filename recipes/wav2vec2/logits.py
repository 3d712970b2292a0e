"""Stores the logits of an exported model for each recording, as `querent decode --scores` takes.

    pip install numpy onnxruntime soundfile
    python recipes/wav2vec2/logits.py wav2vec2 ../shared/speech/unseen logits

Tuning and comparing decoders then costs no more runs of the network. Each recording goes through
it whole, so this suits utterances and not hours of audio.
"""

import argparse
import json
from pathlib import Path

import numpy as np  # type: ignore[import-not-found, unused-ignore]
import onnxruntime  # type: ignore[import-not-found, import-untyped, unused-ignore]
import soundfile  # type: ignore[import-not-found, import-untyped, unused-ignore]

LEAST_VARIANCE = 1e-7


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("model", type=Path, help="a folder made by export.py")
    parser.add_argument("audio", type=Path, help="a folder of WAV or FLAC files")
    parser.add_argument("out", type=Path, help="the folder for the .npy files")
    parser.add_argument("--threads", type=int, default=0, help="default: all processors")
    arguments = parser.parse_args()

    files = sorted(f for f in arguments.audio.glob("*") if f.suffix.lower() in (".wav", ".flac"))
    if not files:
        raise SystemExit(f"{arguments.audio}: no WAV or FLAC files")
    network = arguments.model / "model.onnx"
    if not network.is_file():
        raise SystemExit(f"{network}: no such file; export.py makes it")
    settings = json.loads((arguments.model / "preprocessor_config.json").read_text("utf-8"))
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = arguments.threads
    session = onnxruntime.InferenceSession(network, options, ["CPUExecutionProvider"])

    arguments.out.mkdir(parents=True, exist_ok=True)
    for file in files:
        channels, rate = soundfile.read(file, dtype="float32", always_2d=True)
        if rate != settings["sampling_rate"]:
            raise SystemExit(f"{file}: {rate} Hz, and the model takes {settings['sampling_rate']}")
        samples = channels.mean(axis=1)
        if settings["do_normalize"]:
            samples = (samples - samples.mean()) / np.sqrt(samples.var() + LEAST_VARIANCE)
        logits = session.run(["logits"], {"input_values": samples[np.newaxis]})[0][0]
        partial = arguments.out / f".{file.stem}.npy"
        np.save(partial, logits)
        partial.replace(arguments.out / f"{file.stem}.npy")


if __name__ == "__main__":
    main()
