"""Primitives of the Bitwise module. Negative integers are in two's complement."""

from __future__ import annotations

from pytla.library.arithmetic import require_integers
from pytla.library.table import primitive
from pytla.values import Value, ValueFault


@primitive("tla_bitwise_and")
def bitwise_and(left: Value, right: Value) -> Value:
    require_integers(left, right)
    return left & right


@primitive("tla_bitwise_or")
def bitwise_or(left: Value, right: Value) -> Value:
    require_integers(left, right)
    return left | right


@primitive("tla_bitwise_xor")
def bitwise_xor(left: Value, right: Value) -> Value:
    require_integers(left, right)
    return left ^ right


@primitive()
def bitwise_not(number: Value) -> Value:
    """Flips the bits up to the highest that is set, which in a negative number is all of them."""
    require_integers(number)
    return ~number if number < 0 else number ^ ((1 << number.bit_length()) - 1)


@primitive()
def shift_right(number: Value, places: Value) -> Value:
    require_integers(number, places)
    if places < 0:
        raise ValueFault("cannot shift {} by {} places", number, places)
    return number >> places
