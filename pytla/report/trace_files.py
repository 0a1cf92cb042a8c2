"""`-dumpTrace`: a counterexample for other tools."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Iterator

from pytla._version import VERSION
from pytla.report import dot, wording
from pytla.report.json_values import Itf, Json, Tlc
from pytla.result import Label, Result, Trace
from pytla.values import Function, ModelValue, Order, Value, show


def trace_text(form: str, trace: Trace, result: Result, path: str) -> str:
    if form == "tla":
        name = re.sub(r"\W", "_", os.path.splitext(os.path.basename(path))[0], flags=re.ASCII)
        return _module(trace, result, name)
    if form == "dot":
        return _graph(trace, result.order)
    document = _itf(trace, result) if form == "itf" else _tlc_json(trace, result)
    return json.dumps(document, indent=1) + "\n"


def _edges(trace: Trace) -> list[tuple[int, Label, int]]:
    edges = [(i - 1, step.label, i) for i, step in enumerate(trace.steps) if step.label]
    if trace.loop_label and trace.loop_start is not None:
        edges.append((len(trace.steps) - 1, trace.loop_label, trace.loop_start))
    return edges


def _tlc_json(trace: Trace, result: Result) -> Json:
    values = Tlc(result.order)
    states = [[number, values.named(step.shown)] for number, step in enumerate(trace.steps, 1)]
    actions = [[states[a], _tlc_action(label, values), states[b]] for a, label, b in _edges(trace)]
    return {"counterexample": {"action": actions, "state": states}, "vars": result.variables}


def _tlc_action(label: Label, values: Tlc) -> Json:
    keys = ("beginLine", "beginColumn", "endLine", "endColumn", "module")
    place = (*label.span.first, *label.span.last, label.span.module)
    action: dict[str, Json] = {"name": label.name, "location": dict(zip(keys, place, strict=True))}
    if label.arguments:
        action |= {"context": values.named(label.arguments), "parameters": list(label.arguments)}
    return action


def _itf(trace: Trace, result: Result) -> Json:
    values = Itf(result.order)
    states = [
        {"#meta": {"index": index, "action": wording.action_call(label, result.order)}}
        | values.named(state)
        for index, (label, state, _) in enumerate(trace.steps)
    ]
    about = {
        "format": "ITF",
        "source": f"{result.module}.tla",
        "description": f"Found by pytla {VERSION}: {wording.conclusion(result)}",
    }
    loop = {} if trace.loop_start is None else {"loop": trace.loop_start}
    return {"#meta": about, "params": [], "vars": result.variables, "states": states, **loop}


def _graph(trace: Trace, order: Order) -> str:
    lines = ["digraph Trace {", "node [shape=box,style=rounded]"]
    for number, step in enumerate(trace.steps, 1):
        label = dot.label(f"State {number}\n{wording.conjunction(step.shown, order)}")
        lines.append(f"{number} [label={label}{',style=filled' if number == 1 else ''}];")
    for source, action, target in _edges(trace):
        label = dot.label(f" {wording.action_call(action, order)}")
        lines.append(f"{source + 1} -> {target + 1} [label={label}];")
    if trace.loop_start is not None and not trace.loop_label:
        lines.append(
            f'{len(trace.steps)} -> {len(trace.steps)} [label=" Stuttering",style=dashed];'
        )
    return "\n".join([*lines, "}\n"])


def _module(trace: Trace, result: Result, name: str) -> str:
    """A module that stands alone, in which `Trace` is the sequence of states."""
    order = result.order
    records = []
    for number, (label, state, _) in enumerate(trace.steps, 1):
        fields = ",\n   ".join([f"{key} |-> {show(value, order)}" for key, value in state.items()])
        records.append(f"  \\* State {number}: {wording.action_call(label, order)}\n  [{fields}]")
    values = tuple([value for step in trace.steps for value in step.state.values()])
    constants = [each.name for each in order.sorted(frozenset(_model_values(values)))]
    lines = [f"---- MODULE {name} ----", f"\\* A counterexample of {result.module}."]
    lines.append("EXTENDS Integers, Sequences, TLC")
    if constants:
        lines.append(f"CONSTANTS {', '.join(constants)}")
    lines += ["", "Trace == <<", ",\n".join(records), ">>", ""]
    if trace.loop_start is not None:
        lines += ["\\* The state that follows the last.", f"LoopStart == {trace.loop_start + 1}"]
    return "\n".join([*lines, "====\n"])


def _model_values(value: Value) -> Iterator[ModelValue]:
    if type(value) is ModelValue:
        yield value
    elif type(value) in (tuple, frozenset, Function):
        for part in value.items() if type(value) is Function else value:
            yield from _model_values(part)
