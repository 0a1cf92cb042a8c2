"""A whole check: compile, choose an engine, test the assumptions, search, conclude."""

from __future__ import annotations

import os
import time
from contextlib import suppress
from dataclasses import replace
from functools import partial

from pytla.engines.interface import Engine, InitFailed
from pytla.engines.python import Interpreter
from pytla.errors import EvaluationError, UnsupportedError
from pytla.ir.nodes import Once, walk
from pytla.ir.program import Program
from pytla.library import Cancelled, Context, Effect
from pytla.result import Observer, Result, Verdict, Violation
from pytla.search.breadth_first import search_breadth_first
from pytla.search.diagnosis import Diagnosis, UnconfirmedError
from pytla.search.engine_choice import search_on_best_engine
from pytla.search.facts import publish_facts
from pytla.search.session import Control, Session
from pytla.search.symmetry_choice import choose_group
from pytla.search.vacuity import warn_after, warn_before
from pytla.semantics.model import Model
from pytla.settings import Settings
from pytla.values import Order, ValueFault


def check_model(
    model: Model, settings: Settings, observer: Observer, control: Control | None = None
) -> Result:
    """Call this on a deep stack."""
    return _Run(model, settings, observer, control or Control()).check()


def new_context(model: Model, settings: Settings) -> Context:
    context = Context(Order(model.name_order), settings.max_set_size)
    context.allow_exec = settings.allow_exec
    context.seed = int.from_bytes(os.urandom(6), "big") if settings.seed is None else settings.seed
    return context


def compile_model(model: Model, interpreter: Interpreter, optimise: bool = True) -> Program:
    """A program that still needs its `finish`."""
    try:
        return Program(model, interpreter.context, interpreter.evaluate, optimise)
    except ValueFault as error:
        raise interpreter.located(error) from None


class _Run:
    def __init__(self, model: Model, settings: Settings, observer: Observer, control: Control):
        self._started = time.monotonic()
        self._model = replace(
            model, check_deadlock=model.check_deadlock and settings.check_deadlock
        )
        self._settings = settings
        self._observer = observer
        self._control = control
        self._false_assumption: Violation | None = None
        self._context = context = new_context(model, settings)
        self._interpreter = Interpreter(context, settings.optimise)
        names = tuple([variable.name for variable in model.variables])
        # What is known before any search; each attempt at one fills in a copy.
        self._blank = Result(model.name, names, context.order, settings.strategy, context.seed)

    def check(self) -> Result:
        self._context.print, self._context.warn = self._observer.printed, self._warn
        self._control.watch(self._context)
        publish_facts(self._context, self._model, self._settings, self._blank)
        for warning in self._model.warnings:
            self._warn(warning)
        try:
            program = self._compile()
        except Cancelled:
            return replace(self._blank, reason=self._control.reason or "")
        except ValueFault as error:
            raise self._interpreter.located(error) from None
        choose = partial(search_on_best_engine, program, self._interpreter, self._settings)
        return choose(self._observer, self._note, self._search)

    def _warn(self, text: str) -> None:
        if text not in self._blank.warnings:
            self._blank.warnings.append(text)
            self._observer.warned(text)

    def _note(self, text: str) -> None:
        self._blank.notes.append(text)
        self._observer.noted(text)

    def _compile(self) -> Program:
        settings = self._settings
        program = compile_model(self._model, self._interpreter, settings.optimise)
        if program.liveness and settings.strategy != "bfs":
            check = program.liveness.goals[0][0]
            complaint = f"-{settings.strategy} cannot check the temporal property {check.name}"
            raise UnsupportedError(complaint, check.term.span)
        is_search = settings.strategy != "simulate"
        group = choose_group(program, is_search and settings.find_symmetry, self._note, self._warn)
        program.finish(group if is_search else None)
        if program.group:
            self._blank.symmetry = [[member.name for member in c] for c in program.group.classes]
        warn_before(program, self._warn)
        if _assumes_with_effects(program):
            diagnosis = Diagnosis(program, self._interpreter)
            self._false_assumption = _false_assumption(diagnosis, program)
        for node in walk([entry.body for entry in program.entries[1:]]):
            if type(node) is Once:
                with suppress(EvaluationError):  # It is an error only if the search needs it.
                    self._interpreter.evaluate(node)
        return program

    def _search(self, engine: Engine, observer: Observer) -> Result:
        blank, context = self._blank, self._context
        result = replace(blank, engine=engine.name, workers=engine.workers, verdict=Verdict.OK)
        result.violations, result.statistics = [], replace(blank.statistics, levels=[])
        result.notes, result.warnings = list(blank.notes), list(blank.warnings)
        session = Session(
            engine, self._interpreter, self._settings, result, observer, self._started
        )
        context.print, context.warn = observer.printed, session.warn
        publish_facts(context, self._model, self._settings, result)
        self._control.watch(engine)
        observer.started(result)
        try:
            if self._assumptions_hold(session):
                _explore(session)
                _check_postconditions(session)
        except Cancelled:
            result.verdict, result.reason = Verdict.INCOMPLETE, self._control.reason or ""
        except MemoryError:
            result.verdict, result.reason = Verdict.INCOMPLETE, "There is no memory left."
        finally:
            self._control.watch(None)
        result.coverage = session.coverage()
        if result.violations:
            result.verdict = result.violations[0].verdict
        warn_after(session)
        session.statistics.seconds = time.monotonic() - self._started
        return result

    def _assumptions_hold(self, session: Session) -> bool:
        violation = self._false_assumption
        if not _assumes_with_effects(session.program) and not session.engine.assumptions_hold():
            with session.context.muted():
                violation = _false_assumption(session.diagnosis, session.program)
            if violation is None:
                raise UnconfirmedError("an assumption holds that was found false")
        if violation:
            session.report(violation)
        return violation is None


def _assumes_with_effects(program: Program) -> bool:
    """Such assumptions are evaluated just once, before any engine."""
    return program.entries.assumptions.effect in (Effect.RANDOM, Effect.WORLD)


def _false_assumption(diagnosis: Diagnosis, program: Program) -> Violation | None:
    return diagnosis.of_formulas(program.behaviour.assumptions, Verdict.ASSUMPTION)


def _explore(session: Session) -> None:
    if not session.program.has_states:
        return
    try:
        if session.settings.strategy == "bfs":
            search_breadth_first(session)
        elif session.settings.strategy == "simulate":
            from pytla.search.simulation import simulate

            simulate(session)
        else:
            from pytla.search.depth_first import search_depth_first

            search_depth_first(session)
    except InitFailed as failure:
        session.report(session.diagnosis.of_init_failure(failure.__cause__))
    if session.context.exit_requested:
        session.bounded('The spec ended the search with TLCSet("exit", TRUE).')


def _check_postconditions(session: Session) -> None:
    checks = session.program.behaviour.lowered(session.program.model.postconditions)
    if violation := session.diagnosis.of_formulas(checks, Verdict.POSTCONDITION):
        session.report(violation)
