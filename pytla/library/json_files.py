"""Primitives of the Json module.

Sets and sequences become arrays, other functions objects, and model values their names.
Arrays come back as sequences and objects as records.
"""

from __future__ import annotations

from typing import Any

from pytla.errors import EvaluationError
from pytla.library.context import Context
from pytla.library.sequences import require_sequence
from pytla.library.sets import set_to_sequence
from pytla.library.strings import unquoted
from pytla.library.table import Effect, primitive
from pytla.library.text_files import read_lines, read_text, replace_text
from pytla.values import (
    FALSE,
    TRUE,
    Boolean,
    Function,
    LazySet,
    ModelValue,
    Value,
    ValueFault,
    function_from,
)


def _encoded(context: Context, value: Value) -> Any:
    kind = type(value)
    if kind is int or kind is str:
        return value
    if kind is Boolean:
        return value.truth
    if kind is ModelValue:
        return value.name
    if kind is tuple:
        return [_encoded(context, item) for item in value]
    if kind is Function:
        pairs = context.order.pairs(value)
        return {unquoted(context, key): _encoded(context, item) for key, item in pairs}
    if kind is frozenset or isinstance(value, LazySet):
        return _encoded(context, set_to_sequence(context, value))
    raise ValueFault("{} cannot be written as JSON", value)


def _decoded(node: Any) -> Value:
    kind = type(node)
    if kind is int or kind is str:
        return node
    if kind is bool:
        return TRUE if node else FALSE
    if kind is list:
        return tuple(map(_decoded, node))
    if kind is dict:
        return function_from([(key, _decoded(item)) for key, item in node.items()])
    if kind is float and node.is_integer() and abs(node) < 2**53:
        return int(node)
    raise ValueError(f"{'null' if node is None else node} has no counterpart in TLA+")


def _parsed(text: str, place: str) -> Value:
    import json

    try:
        return _decoded(json.loads(text))
    except (ValueError, RecursionError) as error:
        raise EvaluationError(f"cannot read the JSON in {place}: {error}") from None


@primitive(is_symmetric=False)
def to_json(context: Context, value: Value) -> Value:
    import json

    try:
        return json.dumps(_encoded(context, value), ensure_ascii=False, separators=(",", ":"))
    except ValueError:  # an integer with more digits than Python converts
        raise ValueFault("{} cannot be written as JSON", value) from None


@primitive(is_symmetric=False)
def to_json_array(context: Context, value: Value) -> Value:
    if not isinstance(value, tuple | frozenset | LazySet):
        raise ValueFault("a JSON array needs a sequence or a set, but found {}", value)
    return to_json(context, value)


@primitive(is_symmetric=False)
def to_json_object(context: Context, value: Value) -> Value:
    """As in TLC, the keys of a sequence count from 0."""
    if not isinstance(value, tuple | Function):
        raise ValueFault("a JSON object needs a function, but found {}", value)
    return to_json(context, Function(enumerate(value)) if type(value) is tuple else value)


def json_lines(context: Context, sequence: Value) -> str:
    return "".join([f"{to_json(context, item)}\n" for item in require_sequence(sequence)])


@primitive(effect=Effect.WORLD, folds=False, is_symmetric=False, follows_run=True)
def write_json(context: Context, path: Value, value: Value) -> bool:
    replace_text(path, to_json(context, value))
    return True


@primitive(effect=Effect.WORLD, folds=False, is_symmetric=False, follows_run=True)
def write_json_lines(context: Context, path: Value, sequence: Value) -> bool:
    replace_text(path, json_lines(context, sequence))
    return True


@primitive(effect=Effect.WORLD, folds=False)
def read_json(path: Value) -> Value:
    return _parsed(read_text(path), path)


@primitive(effect=Effect.WORLD, folds=False)
def read_json_lines(path: Value) -> Value:
    lines = enumerate(read_lines(path), 1)
    return tuple([_parsed(line, f"line {n} of {path}") for n, line in lines if line.strip()])
