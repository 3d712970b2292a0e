"""Runs the client against the real program: python -m unittest discover recipes/python"""

import tempfile
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike, NDArray
from querent_client import DecodeError, Querent, QuerentError

TOKENS = ["<blank>", "|", *"abcdehost"]
WORDS = {"the": -0.5, "cat": -1.0, "cot": -1.5, "sat": -1.0, "</s>": -0.7, "<s>": -99.0}


def logits(text: str) -> NDArray[np.float32]:
    """A frame for each letter and a blank after it. A `?` is as much an a as an o."""
    scores = np.zeros((2 * len(text), len(TOKENS)), np.float32)
    scores[1::2, 0] = 20
    for i, letter in enumerate(text):
        for token in {" ": ["|"], "?": ["a", "o"], "_": ["<blank>"]}.get(letter, [letter]):
            scores[2 * i, TOKENS.index(token)] = 20
    return scores


class ClientTest(unittest.TestCase):
    folder: Path
    querent: Querent

    @classmethod
    def setUpClass(cls) -> None:
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        (cls.folder / "tokens.txt").write_text("\n".join(TOKENS) + "\n")
        unigrams = "".join(f"{log10}\t{word}\n" for word, log10 in WORDS.items())
        (cls.folder / "lm.arpa").write_text(
            f"\\data\\\nngram 1={len(WORDS)}\n\n\\1-grams:\n{unigrams}\n\\end\\\n"
        )
        cls.querent = cls.enterClassContext(cls.start())

    @classmethod
    def start(cls, confidences: bool = False) -> Querent:
        return Querent(
            tokens=cls.folder / "tokens.txt", lm=cls.folder / "lm.arpa", confidences=confidences
        )

    def test_gives_words_with_times(self) -> None:
        result = self.querent.decode(logits("the c?t sat"))
        self.assertEqual(result.text, "the cat sat")
        self.assertEqual([word.start for word in result.words], [0, 0.16, 0.32])
        self.assertIsNone(result.words[0].confidence)
        self.assertEqual((self.querent.columns, self.querent.frame_shift), (len(TOKENS), 0.02))

    def test_takes_any_type_and_layout(self) -> None:
        scores = logits("the cot")
        forms: list[ArrayLike] = [scores.T, scores[None], np.asfortranarray(scores)]
        forms += [scores.astype(np.float16), scores.astype(np.float64), scores.tolist()]
        for form in forms:
            self.assertEqual(self.querent.decode(form).text, "the cot")

    def test_a_bad_utterance_fails_alone(self) -> None:
        damaged = logits("the cat")
        damaged[3, 2] = np.nan
        wide = np.zeros((5000, 40), np.float32)
        for scores, cause in [(damaged, "frame 3.*NaN"), (wide, "40 columns"), (wide[0], "shape")]:
            with self.assertRaisesRegex(DecodeError, cause):
                self.querent.decode(scores)
            self.assertEqual(self.querent.decode(logits("sat")).text, "sat")

    def test_chunks_give_the_result_of_the_whole(self) -> None:
        scores = logits("the c?t sat " * 200 + "_" * 20)
        whole = self.querent.decode(scores)
        stream = self.querent.stream()
        partials = [stream.accept(chunk) for chunk in np.array_split(scores, 97)]
        self.assertEqual(stream.finish(), whole)
        self.assertEqual(whole.text, " ".join(["the cat sat"] * 200))
        self.assertTrue(all(whole.text.startswith(partial.stable) for partial in partials))
        self.assertGreater(len(partials[10].stable), 200)
        self.assertEqual((partials[0].endpoint, partials[-1].endpoint), (False, True))
        with self.assertRaisesRegex(DecodeError, "has ended"):
            stream.accept(scores)

    def test_hot_words_hold_for_one_utterance(self) -> None:
        scores = logits("the c?t")
        self.assertEqual(self.querent.decode(scores, hotwords=["cot"]).text, "the cot")
        self.assertEqual(self.querent.decode(scores).text, "the cat")
        self.assertEqual(self.querent.decode(scores, hotwords={"cot": 0.1}).text, "the cat")
        stream = self.querent.stream(hotwords={"the cot": 3})
        stream.accept(scores)
        self.assertEqual(stream.finish().text, "the cot")
        self.assertEqual(self.querent.decode(logits("b?d"), hotwords=["bod"]).text, "bod")

    def test_threads_get_their_own_answers(self) -> None:
        texts = ["the cat", "sat", "the cot sat"] * 10
        with ThreadPoolExecutor(4) as pool:
            found = pool.map(lambda text: self.querent.decode(logits(text)).text, texts)
        self.assertEqual(list(found), texts)

    def test_confidences_and_the_end_of_the_process(self) -> None:
        with self.start(confidences=True) as querent:
            sure, unsure = (
                word.confidence or 0 for word in querent.decode(logits("the c?t")).words
            )
        self.assertTrue(0 < unsure < sure <= 1)
        with self.assertRaisesRegex(QuerentError, "status 0"):
            querent.decode(logits("the"))
        with self.assertRaisesRegex(QuerentError, "status 1"):
            Querent(self.folder / "absent")
