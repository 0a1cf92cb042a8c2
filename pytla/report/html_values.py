"""Values in HTML: functions and records as tables, with what a step changed marked."""

from __future__ import annotations

from pytla.report.changes import Part, is_collection, lost_parts, parts_of, what_is_gone
from pytla.report.marking import marked
from pytla.report.markup import Markup, joined, tag
from pytla.values import Function, Order, Value, is_record, show

# A table with more columns, or with more characters in a row, runs down the page instead.
_MOST_COLUMNS = 8
_WIDEST_ROW = 56
_CELL_PADDING = 3


def value_html(value: Value, earlier: Value, order: Order) -> Markup:
    if not (is_collection(value) and value):
        return _inline(value, earlier, order)
    parts, lost = parts_of(value, earlier, order), lost_parts(value, earlier, order)
    if columns := _columns([part.value for part in parts + lost], order):
        return _grid(parts, lost, columns, value, order)
    is_nested = any(is_collection(part.value) for part in parts)
    if type(value) is Function or (is_nested and type(value) is tuple):
        return _entries(parts, lost, value, order)
    if is_nested and len(show(value, order)) > _WIDEST_ROW:
        rows = [tag("tr", _cell(part, order)) for part in parts]
        return tag("table.value", *rows, *[tag("tr", _lost_cell(part, order)) for part in lost])
    return _inline(value, earlier, order)


def _inline(value: Value, earlier: Value, order: Order) -> Markup:
    pieces = marked(value, earlier, order)
    now = joined([tag("ins", text) if is_new else text for text, is_new in pieces if text])
    if not any(what_is_gone(value, earlier, order)):
        return now
    before, lost = show(earlier, order), lost_parts(value, earlier, order)
    if lost and len(before) > _WIDEST_ROW // 2:
        return joined([now, " ", tag("del", ", ".join([show(p.value, order) for p in lost]))])
    return joined([tag("del.replaced", before), " → ", now])


def _columns(rows: list[Value], order: Order) -> tuple[Value, ...]:
    """The keys of values that fit in one table as its rows; none if they do not."""
    if any(type(row) is not Function for row in rows):
        return ()
    keys = order.sorted(frozenset().union(*rows))
    fit = len(keys) <= _MOST_COLUMNS and all(_fit_in_a_row([*r.values()], order) for r in rows)
    return keys if fit else ()


def _fit_in_a_row(values: list[Value], order: Order) -> bool:
    width = sum(len(show(value, order)) + _CELL_PADDING for value in values)
    return len(values) <= _MOST_COLUMNS and width <= _WIDEST_ROW


def _grid(
    parts: list[Part], lost: list[Part], columns: tuple[Value, ...], whole: Value, order: Order
) -> Markup:
    has_keys = type(whole) is not frozenset
    heads = [_key(key, parts[0].value, order) for key in columns]

    def row(element: str, part: Part, earlier: Value) -> Markup:
        cells = {cell.key: _cell(cell, order) for cell in parts_of(part.value, earlier, order)}
        cells |= {c.key: _lost_cell(c, order) for c in lost_parts(part.value, earlier, order)}
        head = _key(part.key, whole, order) if has_keys else ""
        return tag(element, head, *[cells.get(key, tag("td")) for key in columns])

    rows = [row("tr", part, part.earlier) for part in parts]
    rows += [row("tr.lost", part, part.value) for part in lost]
    return tag("table.value", tag("tr", tag("th") if has_keys else "", *heads), *rows)


def _entries(parts: list[Part], lost: list[Part], whole: Value, order: Order) -> Markup:
    pairs = [(_key(part.key, whole, order), _cell(part, order)) for part in parts]
    pairs += [(_key(part.key, whole, order), _lost_cell(part, order)) for part in lost]
    is_across = _fit_in_a_row([part.value for part in parts + lost], order)
    rows = zip(*pairs, strict=True) if is_across else pairs
    return tag("table.value", *[tag("tr", *row) for row in rows])


def _key(key: Value, function: Value, order: Order) -> Markup:
    return tag("th", key if type(key) is str and is_record(function) else show(key, order))


def _cell(part: Part, order: Order) -> Markup:
    return tag("td", value_html(part.value, part.earlier, order))


def _lost_cell(part: Part, order: Order) -> Markup:
    return tag("td", tag("del", show(part.value, order)))
