from __future__ import annotations

import pytest

from pytla.ir.formulas import Always, Eventually, Formula, StateAtom, StepAtom
from pytla.search.liveness import holds_on_lasso
from tests.search.liveness.systems import all_of, any_of, in_the_end, infinitely_often, leads_to

P, Q, A = StateAtom(0), StateAtom(1), StepAtom(0)


@pytest.mark.parametrize(
    ("formula", "way_in", "cycle", "expected"),
    [
        (P, ["P"], [""], True),
        (P, [""], ["P"], False),
        (all_of(), [], [""], True),
        (any_of(), [], [""], False),
        (Always(P), [""], ["P"], False),
        (Eventually(A), [""], ["", "A"], True),
        (in_the_end(P), [""], ["P", "P"], True),
        (in_the_end(P), ["P"], ["", "P"], False),
        (infinitely_often(P), ["P"], [""], False),
        (leads_to(P, Q), [""], ["Q", "P"], True),
        (leads_to(P, Q), ["Q"], ["", "P"], False),
        (leads_to(P, Q), ["P", "Q"], [""], True),
    ],
)
def test_truth(formula: Formula, way_in: list[str], cycle: list[str], expected: bool) -> None:
    state_values = [["P" in position, "Q" in position] for position in way_in + cycle]
    step_values = [["A" in position] for position in way_in + cycle]
    assert holds_on_lasso(formula, state_values, step_values, len(way_in)) is expected


def test_a_loop_beyond_the_end_is_refused() -> None:
    with pytest.raises(ValueError, match="lasso"):
        holds_on_lasso(P, [[True]], [[]], 1)
