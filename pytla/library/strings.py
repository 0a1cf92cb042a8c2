"""Primitives that turn strings into values and back, and Java's format templates."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import count

from pytla.library.arithmetic import require_integers
from pytla.library.context import Context
from pytla.library.sequences import require_sequence
from pytla.library.table import primitive
from pytla.values import Value, ValueFault, show

_PLACEHOLDER = r"%(?:([1-9][0-9]{0,5})\$)?(-?)([1-9][0-9]{0,3})?(.?)"


def require_string(value: Value) -> str:
    if type(value) is not str:
        raise ValueFault("expected a string, but found {}", value)
    return value


def unquoted(context: Context, value: Value) -> str:
    """A string as it is, and any other value as TLA+."""
    return value if type(value) is str else show(value, context.order)


def filled(template: Value, arguments: Sequence[str]) -> str:
    """Java's String.format as far as it applies to strings: %s, %2$s, %-8s, %n and %%."""
    positions = count(1)

    def replacement(match: re.Match[str]) -> str:
        position, is_left_aligned, width, conversion = match.groups()
        if conversion in ("%", "n"):
            return "%" if conversion == "%" else "\n"
        if conversion != "s":
            raise ValueFault("{} is not supported in the template {}", match[0], template)
        index = int(position or next(positions))
        if index > len(arguments):
            raise ValueFault("the template {} has no value for its argument {}", template, index)
        pad = str.ljust if is_left_aligned else str.rjust
        return pad(arguments[index - 1], int(width or 0))

    return re.sub(_PLACEHOLDER, replacement, require_string(template))


@primitive()
def fill_templates(templates: Value, arguments: Value) -> Value:
    texts = [require_string(argument) for argument in require_sequence(arguments)]
    return tuple([filled(template, texts) for template in require_sequence(templates)])


@primitive()
def parse_integer(text: Value) -> Value:
    # Python would also take spaces and underscores, and refuses much longer numerals.
    if not re.fullmatch(r"[-+]?[0-9]{1,4000}", require_string(text)):
        raise ValueFault("{} is not an integer in decimal", text)
    return int(text)


@primitive()
def zero_padded(context: Context, number: Value, width: Value) -> Value:
    require_integers(number, width)
    if width > context.max_set_size:
        raise context.too_large()
    return show(number, context.order).zfill(max(width, 0))
