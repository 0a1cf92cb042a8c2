"""Decide from the text whether a formula treats a set of model values alike."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from pytla.ir.base import Node
from pytla.ir.nodes import Collect, Const, Each, Gather, Op, is_op, walk
from pytla.source import Span
from pytla.values import Function, LazySet, ModelValue, Value, function_from


class Obstacle(NamedTuple):
    """Something that tells the members of a set apart."""

    what: str
    span: Span | None


def find_obstacle(roots: Iterable[Node], members: tuple[ModelValue, ...]) -> Obstacle | None:
    """`roots` are desugared. None means that every permutation of the members commutes with them."""
    generators = [
        {members[0]: members[1], members[1]: members[0]},
        dict(zip(members, (*members[1:], members[0]), strict=True)),
    ]
    for node in walk(roots):
        span = getattr(node, "span", None)
        for child in (node, *node.children):
            if type(child) is Const and not all(_is_fixed(child.value, g) for g in generators):
                return Obstacle("a named element", span)
        if type(node) is Op and not node.primitive.is_symmetric:
            return Obstacle("an operator that depends on the order of values", span)
        is_choose = type(node) is Collect and node.gather is Gather.FIRST
        if is_choose and not _chooses_a_number(node.children[0]):
            return Obstacle("a CHOOSE", span)
    return None


def _chooses_a_number(stream: Node) -> bool:
    if type(stream) is not Each:
        return False
    domain = stream.domain
    if type(domain) is Const and type(domain.value) is frozenset:
        return all(type(element) in (int, str) for element in domain.value)
    return is_op(domain, "_lazy_interval")


def _is_fixed(value: Value, permutation: dict[ModelValue, ModelValue]) -> bool:
    if isinstance(value, LazySet):
        return all(_is_fixed(operand, permutation) for operand in value.operands)
    return bool(_permuted(value, permutation) == value)


def _permuted(value: Value, permutation: dict[ModelValue, ModelValue]) -> Value:
    kind = type(value)
    if kind is ModelValue:
        return permutation.get(value, value)
    if kind is frozenset or kind is tuple:
        return kind([_permuted(part, permutation) for part in value])
    if kind is Function:
        return function_from(_permuted(pair, permutation) for pair in value.items())
    return value
