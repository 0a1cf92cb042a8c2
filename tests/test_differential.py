"""A quick part of tools/differential, and the proof that it can find something."""

import pytest

from differential.checkers import OWN
from differential.comparison import compare
from pytla.ir import pruning

IN_PYTHON = {name: OWN[name] for name in ("python", "python, plain")}


@pytest.mark.parametrize("first", range(1, 41, 10))
def test_every_way_to_check_a_random_spec_agrees(first):
    outcomes = [compare(seed, OWN) for seed in range(first, first + 10)]
    assert [outcome.report for outcome in outcomes if outcome.kind] == []
    assert any(outcome.distinct for outcome in outcomes)


def test_a_fault_planted_in_the_optimiser_is_found_and_shrunk(monkeypatch):
    # A test on a function that is only partly chosen counts as false, not as unknown.
    sound = pruning._Approximation._when_decided
    monkeypatch.setattr(pruning._Approximation, "_when_decided", lambda *a: sound(*a[:-1], False))
    found = next(each for seed in range(1, 40) if (each := compare(seed, IN_PYTHON)).kind)
    assert len(found.report) < 1000
    monkeypatch.undo()
    assert compare(found.seed, IN_PYTHON).kind is None
