"""HTML in which text is escaped unless it was built here."""

from __future__ import annotations

from collections.abc import Iterable
from html import escape

from pytla.report.wording import inert


class Markup(str):
    """HTML, as opposed to text."""


def joined(children: Iterable[str]) -> Markup:
    return Markup("".join([c if isinstance(c, Markup) else escape(inert(c)) for c in children]))


def tag(name: str, *children: str, **attributes: str) -> Markup:
    """An element. `name` may end in classes, as in `td.key`; `aria_label` is `aria-label`."""
    element, *classes = name.split(".")
    if any(classes):
        attributes["class"] = " ".join(filter(None, classes))
    pairs = [
        f' {key.replace("_", "-")}="{escape(inert(text))}"' for key, text in attributes.items()
    ]
    return Markup(f"<{element}{''.join(pairs)}>{joined(children)}</{element}>")
