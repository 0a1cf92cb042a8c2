"""The types and the text of generated formulas, in a form that can be shrunk."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from typing import NamedTuple


class Type(NamedTuple):
    """`kind` is one of the atoms below, or set, seq, fun, rec or pair."""

    kind: str
    parts: tuple[Type, ...] = ()

    def holds(self, other: Type) -> bool:
        return self == other or any(part.holds(other) for part in self.parts)


BOOL, INT, STR, PROC = Type("bool"), Type("int"), Type("str"), Type("proc")
# The text of something that is no value, and so has no simpler stand-in.
TEXT = Type("text")
# The keys of every function with keys of a type.
DOMAINS = {INT: "(0..2)", STR: '{"u", "v"}', PROC: "P", BOOL: "BOOLEAN"}


def set_of(element: Type) -> Type:
    return Type("set", (element,))


class Tree(NamedTuple):
    """`$0`, `$1` ... in the template stand for the children, and `$*` for all of them."""

    type: Type
    template: str
    children: tuple[Tree, ...] = ()
    separator: str = ""

    def __str__(self) -> str:
        texts = list(map(str, self.children))
        return re.sub(
            r"\$(\d|\*)",
            lambda hole: self.separator.join(texts) if hole[1] == "*" else texts[int(hole[1])],
            self.template,
        )

    def descendants(self) -> Iterator[Tree]:
        for child in self.children:
            yield child
            yield from child.descendants()


def listing(kind: Type, template: str, separator: str, children: list[Tree]) -> Tree:
    return Tree(kind, template, tuple(children), separator)


def simplest(kind: Type) -> str:
    parts = list(map(simplest, kind.parts))
    match kind.kind:
        case "fun":
            return f"[k{len(parts[1])} \\in {DOMAINS[kind.parts[0]]} |-> {parts[1]}]"
        case "rec":
            return f"[a |-> {parts[0]}, b |-> {parts[1]}]"
        case "pair":
            return f"<<{parts[0]}, {parts[1]}>>"
    spellings = {"bool": "TRUE", "int": "0", "str": '"u"', "set": "{}", "seq": "<<>>"}
    return spellings.get(kind.kind, "(CHOOSE p \\in P : TRUE)")


def universe(kind: Type) -> str:
    """A finite set of values of a type, which keeps a search finite."""
    parts = list(map(universe, kind.parts))
    match kind.kind:
        case "set":
            return f"(SUBSET {parts[0]})"
        case "seq":
            name = f"s{len(parts[0])}"
            return f"{{{name} \\in Seq({parts[0]}) : Len({name}) < 3}}"
        case "fun":
            return f"[{parts[0]} -> {parts[1]}]"
        case "rec":
            return f"[a : {parts[0]}, b : {parts[1]}]"
        case "pair":
            return f"({parts[0]} \\X {parts[1]})"
    return DOMAINS[kind]


def universe_size(kind: Type) -> float:
    """Infinite if it cannot be listed."""
    sizes = [min(universe_size(part), 99) for part in kind.parts]
    match kind.kind:
        case "set":
            return 2 ** sizes[0]
        case "seq":
            return math.inf
        case "fun":
            return sizes[1] ** sizes[0]
        case "rec" | "pair":
            return sizes[0] * sizes[1]
    return 3 if kind in (INT, PROC) else 2
