"""Sort a model's formulas by the kind of check that each needs."""

from __future__ import annotations

from typing import NamedTuple

from pytla.errors import ConfigError, UnsupportedError
from pytla.ir.base import Node
from pytla.ir.lowering import Lowering
from pytla.ir.nodes import NO, Temporal
from pytla.ir.temporal import Shape, TemporalLogic
from pytla.semantics.model import Model, Named
from pytla.semantics.terms import Term


class Check(NamedTuple):
    """A formula to check, with the name and the text that it came from."""

    name: str
    formula: Node
    term: Term


class Behaviour:
    def __init__(self, model: Model, lowering: Lowering, logic: TemporalLogic) -> None:
        self._lowering = lowering
        self._logic = logic
        self.init: list[Node] = []
        self.next: Node | None = None
        self.fairness: list[Node] = []
        self.assumptions = self.lowered(model.assumptions)
        self.invariants = self.lowered(model.invariants)
        self.initial_properties: list[Check] = []
        self.step_properties: list[Check] = []
        self.temporal_properties: list[Check] = []
        if model.specification:
            self._read_specification(model.specification)
        elif model.init and model.next:
            self.init = [lowering.formula(model.init.term)]
            self.next = lowering.formula(model.next.term)
        for check in self.lowered(model.properties):
            self._read_property(check)

    def lowered(self, formulas: list[Named]) -> list[Check]:
        return [Check(name, self._lowering.formula(term), term) for name, term in formulas]

    def _read_specification(self, specification: Named) -> None:
        name, span = specification.name, specification.term.span
        for shape, part in self._logic.conjuncts(self._lowering.formula(specification.term)):
            if shape is Shape.STATE:
                self.init.append(part)
            elif shape is Shape.LIVENESS:
                self.fairness.append(part)
            elif shape is Shape.INVARIANT:
                complaint = f"the specification {name} has a conjunct []P; put P in Init and Next"
                raise UnsupportedError(complaint, span)
            elif shape is Shape.ACTION:
                raise ConfigError(f"{name} has an action as a conjunct; write [][A]_vars", span)
            elif self.next is not None or type(part) is not Temporal:
                raise ConfigError(f"{name} has more than one conjunct [][Next]_vars", span)
            else:
                self.next = part.operands[0]
        if self.next is None and NO in self.init:
            self.next = NO  # It followed a conjunct that is FALSE, and was simplified away.
        if self.next is None:
            raise ConfigError(f"the specification {name} has no conjunct [][Next]_vars", span)

    def _read_property(self, check: Check) -> None:
        lists = {
            Shape.STATE: self.initial_properties,
            Shape.INVARIANT: self.invariants,
            Shape.STEPS: self.step_properties,
            Shape.LIVENESS: self.temporal_properties,
        }
        for shape, part in self._logic.conjuncts(check.formula):
            if shape is Shape.ACTION:
                complaint = f"the property {check.name} has an action as a conjunct; use [][A]_vars"
                raise ConfigError(complaint, check.term.span)
            lists[shape].append(check._replace(formula=part))
