"""An automaton for a conjunction of temporal formulas, built only as far as it is used.

A state is a set of obligations: formulas that must hold of the behaviour from here on. A letter
says which propositions hold on the next step, as bit i for `propositions[i]`. A run is accepted
if it puts off no <>F for ever.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from pytla.ir.formulas import AllOf, Always, AnyOf, Eventually, Formula
from pytla.search.liveness.arrays import Flags
from pytla.search.liveness.normal_form import is_proposition, partition


class Move(NamedTuple):
    source: int
    target: int
    postponed: int  # the set of eventualities that the move puts off


class _Term(NamedTuple):
    """A subformula. Terms are numbered, and a set of them is the bits of an integer."""

    operator: type[AllOf | AnyOf | Always | Eventually] | None  # None for a proposition
    operands: tuple[int, ...]  # terms, or the number of the proposition


class _Option(NamedTuple):
    """A way to satisfy a formula on one step: the terms left to the next, and those put off."""

    obligations: int
    postponed: int


_SATISFIED = _Option(0, 0)


class Tableau:
    """State 0 is the initial one. States and moves are numbered as they are found."""

    def __init__(self, formulas: Iterable[Formula]) -> None:
        self.propositions: list[Formula] = []
        self.moves: list[Move] = []
        self._terms: list[_Term] = []
        self._term_numbers: dict[Formula, int] = {}
        self._states = [sum({1 << self._number_term(formula) for formula in formulas})]
        self._state_numbers = {self._states[0]: 0}
        self._move_numbers: dict[Move, int] = {}
        self._known_moves: dict[tuple[int, int], list[int]] = {}
        self._known_options: dict[tuple[int, int], list[_Option]] = {}

    @property
    def state_count(self) -> int:
        return len(self._states)

    @property
    def eventualities(self) -> list[int]:
        """Each <>F, as a set of one term."""
        return [1 << i for i, term in enumerate(self._terms) if term.operator is Eventually]

    def moves_on(self, state: int, letter: int) -> list[int]:
        """The numbers of the moves from a state on a letter."""
        if (state, letter) not in self._known_moves:
            terms = _members(self._states[state])
            self._known_moves[state, letter] = [
                self._number_move(Move(state, self._number_state(obligations), postponed))
                for obligations, postponed in _all_of(self._options(t, letter) for t in terms)
            ]
        return self._known_moves[state, letter]

    def accepts_cycle(self, truths: Sequence[Flags], length: int) -> Iterator[Flags]:
        """For each state, the positions from which it accepts going round a cycle for ever.

        `truths` has the positions of the cycle at which each proposition holds.
        """
        holds = np.empty((len(self._terms), length), np.bool_)
        for number, (operator, operands) in enumerate(self._terms):
            if operator is None:
                holds[number] = truths[operands[0]]
            elif operator is AllOf:
                holds[number] = holds.take(operands, axis=0).all(axis=0)
            elif operator is AnyOf:
                holds[number] = holds.take(operands, axis=0).any(axis=0)
            elif operator is Always:
                holds[number] = holds[operands[0]].all()
            else:
                holds[number] = holds[operands[0]].any()
        for obligations in self._states:
            yield np.logical_and.reduce(holds[list(_members(obligations))])

    def _options(self, term: int, letter: int) -> list[_Option]:
        if (term, letter) not in self._known_options:
            self._known_options[term, letter] = self._expand(term, letter)
        return self._known_options[term, letter]

    def _expand(self, term: int, letter: int) -> list[_Option]:
        operator, operands = self._terms[term]
        if operator is None:
            return [_SATISFIED] if letter >> operands[0] & 1 else []
        parts = [self._options(operand, letter) for operand in operands]
        if operator is Always:
            parts.append([_Option(obligations=1 << term, postponed=0)])
        elif operator is Eventually:
            parts.append([_Option(obligations=1 << term, postponed=1 << term)])
        if operator is Always or operator is AllOf:
            return _all_of(parts)
        return _least_demanding(option for options in parts for option in options)

    def _number_term(self, formula: Formula) -> int:
        if formula not in self._term_numbers:
            self._terms.append(self._term(formula))  # after its operands
            self._term_numbers[formula] = len(self._terms) - 1
        return self._term_numbers[formula]

    def _term(self, formula: Formula) -> _Term:
        if isinstance(formula, Always | Eventually):
            return _Term(type(formula), (self._number_term(formula.operand),))
        if isinstance(formula, AllOf | AnyOf) and not is_proposition(formula):
            # One proposition for several keeps the number of different letters down.
            propositions, operands = partition(formula.operands, is_proposition)
            if propositions:
                operands.append(type(formula)(tuple(propositions)))
            return _Term(type(formula), tuple(map(self._number_term, operands)))
        self.propositions.append(formula)
        return _Term(None, (len(self.propositions) - 1,))

    def _number_state(self, obligations: int) -> int:
        if obligations not in self._state_numbers:
            self._state_numbers[obligations] = len(self._states)
            self._states.append(obligations)
        return self._state_numbers[obligations]

    def _number_move(self, move: Move) -> int:
        if move not in self._move_numbers:
            self._move_numbers[move] = len(self.moves)
            self.moves.append(move)
        return self._move_numbers[move]


def _members(terms: int) -> Iterator[int]:
    return (term for term in range(terms.bit_length()) if terms >> term & 1)


def _all_of(parts: Iterable[list[_Option]]) -> list[_Option]:
    combined = [_SATISFIED]
    for options in parts:
        combined = _least_demanding(
            _Option(left.obligations | right.obligations, left.postponed | right.postponed)
            for left in combined
            for right in options
        )
    return combined


def _least_demanding(options: Iterable[_Option]) -> list[_Option]:
    """Drop the options that ask for all that another does, which removes most guessing."""
    kept: list[_Option] = []
    for option in sorted(options):  # a subset sorts before its supersets
        if all(
            other.obligations & ~option.obligations or other.postponed & ~option.postponed
            for other in kept
        ):
            kept.append(option)
    return kept
