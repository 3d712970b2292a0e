"""Decodes stored CTC scores greedily, with pyctcdecode or with flashlight-text.

    pip install -r recipes/ctc/requirements.txt
    python recipes/ctc/ctc_peers.py pyctcdecode vocab.json lm.bin vocab.txt alpha=0.6 10 scores.ark

It prints a line of `id words` for each utterance, as `querent bench --peers` wants. The tokens are
Hugging Face's letters, and the LM is a KenLM binary of lower-case words.
"""

import argparse
import json
import math
import struct
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol

import numpy as np  # type: ignore[import-not-found, unused-ignore]

BLANK = "<pad>"
SEPARATOR = "|"

Scores = Any
"""A NumPy array of float32 log probabilities, frames by tokens."""

Settings = Mapping[str, float]


@dataclass(frozen=True)
class Models:
    tokens: list[str]
    lm: Path
    words: list[str]

    @staticmethod
    def read(vocab: Path, lm: Path, words: Path) -> "Models":
        ids: dict[str, int] = json.loads(vocab.read_text(encoding="utf-8"))
        tokens = [token.lower() for token in sorted(ids, key=ids.__getitem__)]
        return Models(tokens, lm, words.read_text(encoding="utf-8").split())


class Peer(Protocol):
    def decoder(self, settings: Settings) -> Callable[[Scores], str]: ...


class Greedy:
    def __init__(self, models: Models) -> None:
        self.texts = [
            " " if token == SEPARATOR else "" if token.startswith("<") else token
            for token in models.tokens
        ]

    def decoder(self, settings: Settings) -> Callable[[Scores], str]:
        def decode(scores: Scores) -> str:
            best = scores.argmax(axis=1)
            return "".join(self.texts[token] for token in best[np.diff(best, prepend=-1) != 0])

        return decode


class Pyctcdecode:
    """The beam is its beam_prune_logp, and its token_min_logp keeps the default half of that."""

    def __init__(self, models: Models) -> None:
        from pyctcdecode import (  # type: ignore[import-not-found, import-untyped, unused-ignore]
            build_ctcdecoder,
        )

        self.search = build_ctcdecoder(models.tokens, str(models.lm), models.words)

    def decoder(self, settings: Settings) -> Callable[[Scores], str]:
        self.search.reset_params(
            alpha=float(settings.get("alpha", 0.5)),
            beta=float(settings.get("beta", 1.5)),
            unk_score_offset=float(settings.get("unk", -10)),
        )
        return lambda scores: str(
            self.search.decode(
                scores,
                beam_width=int(settings.get("width", 100)),
                beam_prune_logp=-settings["beam"],
                token_min_logp=-settings["beam"] / 2,
            )
        )


class Flashlight:
    """Its lexicon decoder, with unigram look-ahead. The beam is its beam_threshold."""

    def __init__(self, models: Models) -> None:
        from flashlight.lib.text import (  # type: ignore[import-not-found, import-untyped, unused-ignore]
            decoder,
            dictionary,
        )
        from flashlight.lib.text.decoder.kenlm import (  # type: ignore[import-not-found, import-untyped, unused-ignore]
            KenLM,
        )

        self.api = decoder
        self.words = [*models.words, "<unk>"]
        self.lm = KenLM(str(models.lm), dictionary.Dictionary(self.words))
        ids = {token: index for index, token in enumerate(models.tokens)}
        self.blank, self.separator = ids[BLANK], ids[SEPARATOR]
        self.trie = decoder.Trie(len(ids), self.separator)
        start = self.lm.start(False)
        for index, word in enumerate(models.words):
            if all(letter in ids for letter in word):
                spelling = [ids[letter] for letter in word + SEPARATOR]
                self.trie.insert(spelling, index, self.lm.score(start, index)[1])
        self.trie.smear(decoder.SmearingMode.MAX)
        # Its words end only at a separator, so it gets one more frame that offers one for free.
        self.last_frame = np.full((1, len(ids)), -1e3, dtype=np.float32)
        self.last_frame[0, [self.blank, self.separator]] = 0

    def decoder(self, settings: Settings) -> Callable[[Scores], str]:
        options = self.api.LexiconDecoderOptions(
            beam_size=int(settings.get("width", 100)),
            beam_size_token=int(settings.get("tokens", self.last_frame.shape[1])),
            beam_threshold=settings["beam"],
            lm_weight=settings.get("alpha", 2.0),
            word_score=settings.get("beta", 0.0),
            unk_score=settings.get("unk", -math.inf),
            sil_score=0.0,
            log_add=bool(settings.get("log-add", 0)),
            criterion_type=self.api.CriterionType.CTC,
        )
        unknown = len(self.words) - 1
        search = self.api.LexiconDecoder(
            options, self.trie, self.lm, self.separator, self.blank, unknown, [], False
        )

        def decode(scores: Scores) -> str:
            frames = np.concatenate([scores, self.last_frame])
            search.decode_begin()
            search.decode_step(frames.ctypes.data, *frames.shape)
            search.decode_end()
            best = max(search.get_all_final_hypothesis(), key=lambda result: result.score)
            return " ".join(self.words[word] for word in best.words if word >= 0)

        return decode


PEERS: dict[str, Callable[[Models], Peer]] = {
    "greedy": Greedy,
    "pyctcdecode": Pyctcdecode,
    "flashlight": Flashlight,
}


def log_softmax(logits: Scores) -> Scores:
    shifted = logits - logits.max(axis=1, keepdims=True)
    return shifted - np.log(np.exp(shifted).sum(axis=1, keepdims=True))


def read_archive(path: Path) -> Iterator[tuple[str, Scores]]:
    """Reads Kaldi's binary archive of float matrices."""
    data = path.read_bytes()
    at = 0
    while at < len(data):
        space = data.index(b" ", at)
        kind, rows, columns = struct.unpack_from("<6sxixi", data, space)
        if kind != b" \0BFM ":
            raise SystemExit(f"{path}: byte {space}: no binary float matrix begins here")
        matrix = np.frombuffer(data, "<f4", rows * columns, space + 16).reshape(rows, columns)
        yield data[at:space].decode(), log_softmax(matrix)
        at = space + 16 + matrix.nbytes


def add_model_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("vocab", type=Path, help="the tokens, as vocab.json")
    parser.add_argument("lm", type=Path, help="a KenLM binary")
    parser.add_argument("words", type=Path, help="the LM's words, one on each line")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("peer", choices=PEERS)
    add_model_arguments(parser)
    parser.add_argument("settings", nargs="*", metavar="NAME=VALUE", help="as ctc_tune.py prints")
    parser.add_argument("beam", type=float)
    parser.add_argument("scores", type=Path, help="a Kaldi archive")
    arguments = parser.parse_args()

    settings = {name: float(value) for name, value in (s.split("=") for s in arguments.settings)}
    peer = PEERS[arguments.peer](Models.read(arguments.vocab, arguments.lm, arguments.words))
    decode = peer.decoder(settings | {"beam": arguments.beam})
    for name, scores in read_archive(arguments.scores):
        print(name, decode(scores))


if __name__ == "__main__":
    main()
