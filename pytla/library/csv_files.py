"""Primitives of the CSV module. As in TLC, fields are written as TLA+ and nothing is escaped."""

from __future__ import annotations

import os

from pytla.library.context import Context
from pytla.library.core import truth
from pytla.library.sequences import require_sequence
from pytla.library.strings import filled, require_string, unquoted
from pytla.library.table import Effect, primitive
from pytla.library.text_files import append_text, read_lines
from pytla.values import Function, Value, ValueFault, function_from, show


@primitive(effect=Effect.WORLD, folds=False, is_symmetric=False, follows_run=True)
def write_csv_line(context: Context, template: Value, values: Value, path: Value) -> bool:
    fields = [show(value, context.order) for value in require_sequence(values)]
    append_text(path, filled(template, fields) + "\n")
    return True


@primitive(effect=Effect.WORLD, folds=False, is_symmetric=False, follows_run=True)
def write_csv_record(
    context: Context, record: Value, delimiter: Value, with_header: Value, path: Value
) -> bool:
    if type(record) is not Function:
        raise ValueFault("expected a record, but found {}", record)
    pairs = context.order.pairs(record)
    rows = [[unquoted(context, name) for name, _ in pairs]] if truth(with_header) else []
    rows.append([show(value, context.order) for _, value in pairs])
    append_text(path, "".join([require_string(delimiter).join(row) + "\n" for row in rows]))
    return True


def _lines_if_any(path: Value) -> list[str]:
    return read_lines(path) if os.path.exists(require_string(path)) else []


@primitive(effect=Effect.WORLD, folds=False, follows_run=True)
def read_csv(columns: Value, delimiter: Value, path: Value) -> Value:
    """A record of strings for each line. Fields beyond the last column are left out."""
    names = [require_string(column) for column in require_sequence(columns)]
    if not require_string(delimiter):
        raise ValueFault("the delimiter of a CSV file cannot be empty")
    records = []
    for number, line in enumerate(_lines_if_any(path), 1):
        fields = line.split(delimiter)
        if len(fields) < len(names):
            raise ValueFault("line {} of {} has too few fields for {}", number, path, columns)
        records.append(function_from(zip(names, fields, strict=False)))
    return tuple(records)


@primitive(effect=Effect.WORLD, folds=False, follows_run=True)
def count_lines(path: Value) -> Value:
    return len(_lines_if_any(path))
