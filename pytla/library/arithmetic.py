"""Primitives on integers, which have any size up to a stated limit."""

from __future__ import annotations

from pytla.errors import EvaluationError
from pytla.library.table import primitive
from pytla.values import Value, ValueFault

MAX_INTEGER_BITS = 1 << 20


def require_integers(*values: Value) -> None:
    for value in values:
        if type(value) is not int:
            raise ValueFault("expected an integer, but found {}", value)


def _require_room(bits: int) -> None:
    if bits > MAX_INTEGER_BITS:
        raise EvaluationError(f"the result would be an integer of over {MAX_INTEGER_BITS:,} bits")


@primitive("tla_add")
def add(left: Value, right: Value) -> Value:
    if type(left) is not int or type(right) is not int:
        require_integers(left, right)
    return left + right


@primitive("tla_subtract")
def subtract(left: Value, right: Value) -> Value:
    if type(left) is not int or type(right) is not int:
        require_integers(left, right)
    return left - right


@primitive("tla_less")
def less(left: Value, right: Value) -> bool:
    if type(left) is not int or type(right) is not int:
        require_integers(left, right)
    return left < right  # type: ignore[no-any-return]


@primitive()
def at_most(left: Value, right: Value) -> bool:
    if type(left) is not int or type(right) is not int:
        require_integers(left, right)
    return left <= right  # type: ignore[no-any-return]


@primitive("tla_multiply")
def multiply(left: Value, right: Value) -> Value:
    require_integers(left, right)
    _require_room(left.bit_length() + right.bit_length() - 1)
    return left * right


@primitive("tla_divide")
def divide(dividend: Value, divisor: Value) -> Value:
    require_integers(dividend, divisor)
    if divisor == 0:
        raise ValueFault("cannot divide {} by 0", dividend)
    return dividend // divisor


@primitive("tla_modulo")
def modulo(dividend: Value, divisor: Value) -> Value:
    require_integers(dividend, divisor)
    if divisor <= 0:
        raise ValueFault("{} % {} needs a positive divisor", dividend, divisor)
    return dividend % divisor


@primitive("tla_power")
def power(base: Value, exponent: Value) -> Value:
    require_integers(base, exponent)
    if exponent < 0 or base == exponent == 0:
        raise ValueFault("{} ^ {} is not defined on the integers", base, exponent)
    _require_room((abs(base).bit_length() - 1) * exponent)
    return base**exponent
