"""A quick slice of scripts/stress.py."""

import pytest

from scripts.stress import outcome


@pytest.mark.parametrize("seed", [*range(40), 199, 326, 1512, 1553])
def test_a_random_part_is_correct_or_refused(seed):
    verdict, details = outcome(False, seed, 5)
    assert verdict != "FAILED", details


def test_a_random_mechanism_is_correct():
    assert outcome(True, 3, 5) == ("correct", "")
