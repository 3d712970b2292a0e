"""Exports a Hugging Face CTC model to a folder that `querent decode --model` takes.

    pip install torch transformers onnx
    python recipes/wav2vec2/export.py wav2vec2

The default model is facebook/wav2vec2-base-960h (Apache-2.0). Others that take the waveform,
such as XLS-R, HuBERT and WavLM with a CTC head, are exported the same way.
"""

import argparse
import tempfile
import warnings
from pathlib import Path

import torch  # type: ignore[import-not-found, unused-ignore]
import transformers  # type: ignore[import-not-found, unused-ignore]

OPSET = 17


def export(name: str, folder: Path) -> None:
    """Writes the network, its settings and its tokens."""
    processor = transformers.Wav2Vec2Processor.from_pretrained(name)
    model = transformers.AutoModelForCTC.from_pretrained(name, attn_implementation="eager").eval()
    processor.feature_extractor.save_pretrained(folder)
    processor.tokenizer.save_pretrained(folder)
    model.config.save_pretrained(folder)
    one_second = torch.zeros(1, processor.feature_extractor.sampling_rate)
    with warnings.catch_warnings(), torch.no_grad():
        # The tracer warns of each check of a shape, though none of them chooses a path.
        warnings.simplefilter("ignore")
        torch.onnx.export(
            model,
            (one_second,),
            str(folder / "model.onnx"),
            input_names=["input_values"],
            output_names=["logits"],
            dynamic_axes={"input_values": {1: "samples"}, "logits": {1: "frames"}},
            opset_version=OPSET,
            dynamo=False,
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("out", type=Path, help="the folder to make")
    parser.add_argument("--model", default="facebook/wav2vec2-base-960h", help="a name or folder")
    arguments = parser.parse_args()
    out: Path = arguments.out
    if out.exists():
        raise SystemExit(f"{out}: it exists already")
    out.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".export", dir=out.parent) as scratch:
        folder = Path(scratch) / "model"
        folder.mkdir()
        try:
            export(arguments.model, folder)
        except OSError as error:
            raise SystemExit(f"{arguments.model}: {str(error).splitlines()[0]}") from error
        folder.rename(out)


if __name__ == "__main__":
    main()
