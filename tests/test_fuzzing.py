import random

import pytest

from tests.fuzzing import corpus, exercise, mutant


@pytest.mark.parametrize("syntax", ["eopl", "ml", "tapl", "plai", "sml"])
def test_a_short_run(syntax):
    texts, names = corpus(syntax)
    dice = [random.Random(seed) for seed in range(600)]
    assert sum(exercise(mutant(d, texts, names), syntax, d) for d in dice) > 75
