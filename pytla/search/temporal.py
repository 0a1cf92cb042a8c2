"""Check temporal properties on the graph that a breadth-first search builds."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from itertools import pairwise

from pytla.engines.interface import Batch, Expansion
from pytla.errors import UnsupportedError
from pytla.ir.behaviour import Check
from pytla.ir.formulas import AllOf, Formula, Negation
from pytla.result import EXIT_CODES, Trace, Verdict, Violation
from pytla.search.diagnosis import UnconfirmedError
from pytla.search.liveness import Checker, GraphBuilder, Lasso, holds_on_lasso
from pytla.search.session import Session
from pytla.values import State

# Each check along the way is on a graph this many times the last, so together they cost little
# more than the final one.
_GROWTH_BETWEEN_CHECKS = 4
_SECONDS_BEFORE_FIRST_CHECK = 2.0


class TemporalCheck:
    def __init__(
        self, session: Session, initial: Batch, states_along: Callable[[Sequence[int]], list[State]]
    ) -> None:
        assert session.program.liveness
        self._session = session
        self._liveness = session.program.liveness
        self._states_along = states_along
        self._graph = GraphBuilder(self._liveness.state_predicates, self._liveness.step_predicates)
        self._graph.add_states(initial.fingerprints, initial=True)
        self._first_check = time.monotonic() + _SECONDS_BEFORE_FIRST_CHECK
        self._edges_at_last_check = 0
        self._violated: set[str] = set()

    def add(self, expansion: Expansion) -> Violation | None:
        """Returns a violation that ends the search, if a check is due and finds one."""
        assert expansion.edges
        self._graph.add_states(expansion.fresh.fingerprints, initial=False)
        self._graph.add_expansion(*expansion.edges)
        edges = self._graph.edge_count
        has_grown = edges > _GROWTH_BETWEEN_CHECKS * self._edges_at_last_check
        if (
            not has_grown
            or time.monotonic() < self._first_check
            or not self._session.statistics.queue
        ):
            return None
        self._edges_at_last_check = edges
        return self._check(Checker(self._graph.graph(), self._liveness.fairness))

    def finish(self) -> Violation | None:
        checker = Checker(self._graph.graph(), self._liveness.fairness)
        violation = self._check(checker)
        if not self._violated and not checker.find_lasso(None):
            self._session.warn(
                "No behaviour satisfies the specification's fairness, "
                "so every temporal property holds vacuously."
            )
        return violation

    def _check(self, checker: Checker) -> Violation | None:
        for check, goal in self._liveness.goals:
            self._session.pause()
            if check.name not in self._violated and (lasso := checker.find_lasso(goal)):
                self._violated.add(check.name)
                violation = self._violation(check, goal, lasso)
                if not self._session.settings.keep_going:
                    return violation
                self._session.report(violation)
        return None

    def _violation(self, check: Check, goal: Formula, lasso: Lasso) -> Violation:
        session = self._session
        try:
            trace = self._confirmed_trace(goal, lasso)
        except UnconfirmedError:
            if session.program.model.view is None:
                raise
            complaint = f"{check.name} fails on a cycle that exists only under the VIEW; remove it"
            raise UnsupportedError(complaint, session.program.model.view.term.span) from None
        if lasso.loop_start == len(lasso.states) - 1 and not session.program.behaviour.fairness:
            session.warn(
                "The specification has no fairness, so a behaviour may stop at any point. "
                "To rule that out, add a conjunct such as WF_vars(Next)."
            )
        verdict = Verdict.TEMPORAL_PROPERTY
        return Violation(verdict, EXIT_CODES[verdict], check.name, check.term.span, trace)

    def _confirmed_trace(self, goal: Formula, lasso: Lasso) -> Trace:
        diagnosis, start = self._session.diagnosis, lasso.loop_start
        stutters = start == len(lasso.states) - 1
        # Under a VIEW, the step back may lead to a state that only looks like the loop's first.
        states = self._states_along(lasso.states + lasso.states[start : start + (not stutters)])
        last = states[-1] if stutters else states.pop()
        with self._session.context.muted():
            formula = AllOf((self._liveness.fairness, Negation(goal)))
            if diagnosis.is_repeatable and not self._holds(formula, [*states, last], start):
                raise UnconfirmedError("a lasso is not fair, or does not violate the property")
            return diagnosis.trace(states, start, last)

    def _holds(self, formula: Formula, states: list[State], loop_start: int) -> bool:
        on_states, on_steps = [], []
        for level, step in enumerate(pairwise(states), 1):
            self._session.context.level = level
            of_state, of_step = self._session.diagnosis.predicate_values(*step)
            on_states.append([n in of_state for n in range(self._liveness.state_predicates)])
            on_steps.append([n in of_step for n in range(self._liveness.step_predicates)])
        return holds_on_lasso(formula, on_states, on_steps, loop_start)
