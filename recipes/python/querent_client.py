"""Decodes NumPy scores with a running `querent` process, over its standard input and output.

    with Querent(tokens="vocab.json", lm="large.arpa") as querent:
        print(querent.decode(logits, hotwords=["new york"]).text)

This one file needs only NumPy, and may be copied into another project.
"""

from __future__ import annotations

import contextlib
import io
import itertools
import json
import os
import shutil
import subprocess
import threading
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

if TYPE_CHECKING:
    from typing import Self

FileName = str | os.PathLike[str]
Hotwords = Mapping[str, float] | Iterable[str]


class QuerentError(Exception):
    """The process could not start, or has ended. Its reason is on standard error."""


class DecodeError(QuerentError):
    """One utterance failed. The process goes on."""


@dataclass(frozen=True)
class Word:
    """Times are in seconds. There is a confidence only if confidences were asked for."""

    word: str
    start: float
    end: float
    confidence: float | None


@dataclass(frozen=True)
class Transcript:
    """Costs are negated natural logs. `reached_final` is false if the scores end within a word."""

    text: str
    cost: float
    words: tuple[Word, ...]
    reached_final: bool
    nbest: tuple[Transcript, ...]


@dataclass(frozen=True)
class Partial:
    """The guess so far. `stable` is the start of it that will not change."""

    text: str
    stable: str
    endpoint: bool


class Querent:
    """One process with its models loaded. Threads may share it, and take turns."""

    def __init__(
        self,
        model: FileName | None = None,
        *,
        tokens: FileName | None = None,
        lm: FileName | None = None,
        confidences: bool = False,
        options: Sequence[FileName] = (),
        program: FileName | None = None,
    ) -> None:
        """Takes the options of `querent decode`, and waits until the models are loaded."""
        command: list[FileName] = [program or _find_program(), "decode", "--serve"]
        for option, file in (("--model", model), ("--tokens", tokens), ("--lm", lm)):
            command += [] if file is None else [option, file]
        command += options
        command += ["--confidences"] if confidences else []
        try:
            # Apart from the terminal's process group, it outlives a Ctrl-C between two calls.
            self._process = subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, start_new_session=True
            )
        except OSError as error:
            raise QuerentError(f"cannot run {command[0]}: {error.strerror}") from error
        assert self._process.stdin is not None and self._process.stdout is not None
        self._requests = self._process.stdin
        self._answers = self._process.stdout
        self._lock = threading.Lock()
        self._numbers = itertools.count(1)
        self._open_id: str | None = None
        ready = self._exchange(b"")
        self.columns: int = ready["columns"]
        self.frame_shift: float = ready["frame_shift"]

    def decode(self, scores: ArrayLike, *, hotwords: Hotwords = ()) -> Transcript:
        """Decodes one utterance, with a row for each frame and a column for each token or pdf.

        `hotwords` are phrases, or a mapping from phrases to their boosts.
        """
        return _transcript(self._send(self._begin(hotwords), scores, first=True))

    def stream(self, *, hotwords: Hotwords = ()) -> Stream:
        """Begins an utterance that comes in chunks. Any other utterance ends it."""
        header = self._begin(hotwords)
        self._send({**header, "more": True}, None, first=True)
        return Stream(self, header["id"])

    def close(self) -> None:
        """Ends the process."""
        with contextlib.suppress(BrokenPipeError):
            self._requests.close()
        self._answers.close()
        self._process.wait()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _begin(self, hotwords: Hotwords) -> dict[str, Any]:
        if isinstance(hotwords, str):
            raise TypeError("hotwords takes a list of phrases, not one string")
        boosts: Mapping[str, float | None] = (
            {phrase: float(boost) for phrase, boost in hotwords.items()}
            if isinstance(hotwords, Mapping)
            else dict.fromkeys(hotwords)
        )
        return {"id": f"utterance {next(self._numbers)}", "hotwords": boosts}

    def _send(self, header: dict[str, Any], scores: ArrayLike | None, *, first: bool) -> Any:
        array = b"" if scores is None else _npy(scores)
        line = json.dumps({**header, "bytes": len(array)}, allow_nan=False)
        with self._lock:
            if not first and self._open_id != header["id"]:
                raise DecodeError(f"{header['id']} has ended or failed")
            answer = self._exchange(line.encode() + b"\n" + array)
            self._open_id = header["id"] if answer["type"] == "partial" else None
        if answer["type"] == "error":
            raise DecodeError(answer["message"])
        return answer

    def _exchange(self, request: bytes) -> Any:
        line = b""
        try:
            if not self._requests.closed:
                self._requests.write(request)
                self._requests.flush()
                line = self._answers.readline()
        except BrokenPipeError:
            pass
        except BaseException:
            # After an interruption, the next answer could be the one to this request.
            self._process.kill()
            self.close()
            raise
        if not line.endswith(b"\n"):
            self.close()
            raise QuerentError(f"querent has ended, with status {self._process.returncode}")
        return json.loads(line)


class Stream:
    """An utterance in progress; see `Querent.stream`."""

    def __init__(self, querent: Querent, name: str) -> None:
        self._querent = querent
        self._name = name

    def accept(self, scores: ArrayLike) -> Partial:
        """Takes the next frames."""
        answer = self._querent._send({"id": self._name, "more": True}, scores, first=False)
        return Partial(answer["text"], answer["stable"], answer["endpoint"])

    def finish(self) -> Transcript:
        """Gives what `Querent.decode` would for all the chunks at once."""
        return _transcript(self._querent._send({"id": self._name}, None, first=False))


def _find_program() -> str:
    """The launcher of the checkout that this file lies in, or else the one on the PATH."""
    own = Path(__file__).resolve().parent.parent.parent / "bin"
    return shutil.which("querent", path=own) or "querent"


def _npy(scores: ArrayLike) -> bytes:
    array = np.asarray(scores)
    if array.dtype not in (np.float16, np.float32):
        array = array.astype(np.float32)
    out = io.BytesIO()
    np.save(out, np.ascontiguousarray(array), allow_pickle=False)
    return out.getvalue()


def _transcript(answer: Any, reached_final: bool = True) -> Transcript:
    reached_final = answer.get("reached_final", reached_final)
    return Transcript(
        answer["text"],
        answer["cost"],
        tuple(Word(w["word"], w["start"], w["end"], w["confidence"]) for w in answer["words"]),
        reached_final,
        tuple(_transcript(entry, reached_final) for entry in answer.get("nbest", ())),
    )
