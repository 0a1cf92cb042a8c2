"""Values in HTML: functions and records as tables, with what a step changed marked."""

from __future__ import annotations

from pytla.report.changes import Part, is_collection, lost_parts, parts_of, what_is_gone
from pytla.report.marking import marked
from pytla.report.markup import Markup, joined, tag
from pytla.values import Function, Order, Value, is_record, show

# A function with more entries, or wider ones, runs down the page and not across it.
_MOST_COLUMNS = 8
_WIDEST_ROW = 70


def value_html(value: Value, earlier: Value, order: Order) -> Markup:
    if not (is_collection(value) and value):
        return _inline(value, earlier, order)
    parts, lost = parts_of(value, earlier, order), lost_parts(value, earlier, order)
    if _are_rows([part.value for part in parts + lost]):
        return _grid(parts, lost, value, order)
    if type(value) is Function or (type(value) is tuple and any(map(is_collection, value))):
        return _entries(parts, lost, value, order)
    return _inline(value, earlier, order)


def _inline(value: Value, earlier: Value, order: Order) -> Markup:
    pieces = marked(value, earlier, order)
    now = joined([tag("ins", text) if is_new else text for text, is_new in pieces if text])
    if not any(what_is_gone(value, earlier, order)):
        return now
    before, lost = show(earlier, order), lost_parts(value, earlier, order)
    if lost and len(before) > _WIDEST_ROW // 2:
        return joined([now, " ", tag("del", ", ".join([show(p.value, order) for p in lost]))])
    return joined([tag("del", before), " ", now])


def _are_rows(values: list[Value]) -> bool:
    """Whether the values are functions on one small domain, as a table's rows are."""
    first = values[0]
    if type(first) is not Function or len(first) > _MOST_COLUMNS:
        return False
    return all(type(value) is Function and value.keys() == first.keys() for value in values)


def _grid(parts: list[Part], lost: list[Part], whole: Value, order: Order) -> Markup:
    has_keys, sample = type(whole) is not frozenset, parts[0].value
    heads = [_key(key, sample, order) for key, _ in order.pairs(sample)]

    def row(part: Part, earlier: Value, kind: str) -> Markup:
        cells = [_cell(cell, order) for cell in parts_of(part.value, earlier, order)]
        return tag(f"tr.{kind}", _key(part.key, whole, order) if has_keys else "", *cells)

    rows = [row(part, part.earlier, "") for part in parts]
    rows += [row(part, part.value, "lost") for part in lost]
    return tag("table.value", tag("tr", tag("th") if has_keys else "", *heads), *rows)


def _entries(parts: list[Part], lost: list[Part], whole: Value, order: Order) -> Markup:
    pairs = [(_key(part.key, whole, order), _cell(part, order)) for part in parts]
    for key, value, _ in lost:
        pairs.append((_key(key, whole, order), tag("td", tag("del", show(value, order)))))
    if len(pairs) <= _MOST_COLUMNS and len(show(whole, order)) <= _WIDEST_ROW + 7 * len(pairs):
        return tag("table.value", *[tag("tr", *row) for row in zip(*pairs, strict=True)])
    return tag("table.value", *[tag("tr", *pair) for pair in pairs])


def _key(key: Value, function: Value, order: Order) -> Markup:
    return tag("th", key if type(key) is str and is_record(function) else show(key, order))


def _cell(part: Part, order: Order) -> Markup:
    return tag("td", value_html(part.value, part.earlier, order))
