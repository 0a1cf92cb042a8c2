"""Evaluates a formula on a lasso by the definition, to confirm what the search finds.

It shares no code with the search, so that the two cannot share a mistake.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import accumulate
from operator import and_, or_

from pytla.ir.formulas import (
    AllOf,
    Always,
    AnyOf,
    Eventually,
    Formula,
    Negation,
    StateAtom,
    StepAtom,
)

_Connective = Callable[[bool, bool], bool]


def holds_on_lasso(
    formula: Formula,
    state_values: Sequence[Sequence[bool]],
    step_values: Sequence[Sequence[bool]],
    loop_start: int,
) -> bool:
    """Whether the formula is true of a behaviour that goes on at `loop_start` after its end.

    `state_values[i]` has the state predicates at position i, and `step_values[i]` the step
    predicates from there to the next position.
    """
    length = len(state_values)
    if len(step_values) != length or not 0 <= loop_start < length:
        raise ValueError("a lasso needs a step from each state, and a loop to one of them")

    def at_each_position(formula: Formula) -> list[bool]:
        match formula:
            case StateAtom(index):
                return [values[index] for values in state_values]
            case StepAtom(index):
                return [values[index] for values in step_values]
            case Negation(operand):
                return [not value for value in at_each_position(operand)]
            case AllOf(operands):
                return over_operands(and_, True, operands)
            case AnyOf(operands):
                return over_operands(or_, False, operands)
            case Always(operand):
                return over_the_future(and_, at_each_position(operand))
            case Eventually(operand):
                return over_the_future(or_, at_each_position(operand))

    def over_operands(combine: _Connective, unit: bool, operands: Sequence[Formula]) -> list[bool]:
        values = [unit] * length
        for operand in operands:
            values = list(map(combine, values, at_each_position(operand)))
        return values

    def over_the_future(combine: _Connective, values: list[bool]) -> list[bool]:
        to_the_end = list(accumulate(reversed(values), combine))[::-1]
        # From anywhere on the loop, the future is the whole loop.
        return to_the_end[:loop_start] + [to_the_end[loop_start]] * (length - loop_start)

    return bool(at_each_position(formula)[0])
