import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

from valuation.census import columns

SIZE = 30_000
RANDOM = np.random.default_rng(1)
KEYS = {
    "amounts": RANDOM.random(SIZE),
    "with gaps": np.where(RANDOM.random(SIZE) < 0.2, np.nan, RANDOM.integers(0, 50, SIZE)),
    "text": RANDOM.integers(0, 5000, SIZE).astype(str),
    "in step with the sample": np.where(np.arange(SIZE) % 3, 1, 1000) * RANDOM.random(SIZE),
    "empty": np.full(SIZE, np.nan),
}


@pytest.mark.parametrize("descending", [False, True])
@pytest.mark.parametrize("kind", KEYS)
def test_a_page_is_that_of_a_full_stable_sort(kind, descending):
    values = pd.Series(KEYS[kind])
    expected = values.sort_values(ascending=not descending, kind="stable").index
    keys = pa.chunked_array([pa.array(values[:7]), pa.array(values[7:])])
    for start in (0, 15_000, max(0, values.count() - 20), SIZE - 30):
        page = columns.ranked(keys, start, start + 50, descending=descending)
        assert page.tolist() == expected[start : start + 50].tolist()


def test_every_word_must_be_found():
    texts = pa.chunked_array([["siti aminah", "budi"], ["aminah 50%", "siti nur aminah"]])
    assert columns.matching(texts, ["aminah", "siti"], np.arange(4)).tolist() == [0, 3]
    assert columns.matching(texts, ["%"], np.array([1, 2])).tolist() == [2]
    assert columns.matching(texts, ["nobody", "siti"], np.arange(4)).tolist() == []


def test_a_word_is_found_within_one_text_and_never_across_two():
    random = np.random.default_rng(0)
    texts = ["".join(random.choice(list("abé "), random.integers(0, 7))) for _ in range(300)]
    chunks = pa.chunked_array(
        [pa.array(["unseen", *texts[:200]])[1:], pa.array([], pa.string()), pa.array(texts[200:])]
    )
    for word in ("a", "é", "ab", "aéb", "abab", "x" * 2000):
        expected = [row for row, text in enumerate(texts) if word in text]
        assert columns.matching(chunks, [word], np.arange(300)).tolist() == expected
