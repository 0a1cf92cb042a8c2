"""A violation in HTML: the steps, each state, and the source beside it."""

from __future__ import annotations

from pytla.report import wording
from pytla.report.changes import Part, variables_along
from pytla.report.excerpts import excerpt
from pytla.report.html_values import value_html
from pytla.report.markup import Markup, joined, tag
from pytla.result import Label, Trace, Violation
from pytla.source import Span
from pytla.values import UNSET, Order


def violation_html(violation: Violation, order: Order, has_headline: bool) -> Markup:
    headline = tag("h2", wording.headline(violation)) if has_headline else ""
    cause = _cause(violation, order)
    if violation.trace is None:
        return tag("section", headline, cause)
    return tag("section", headline, _trace(violation.trace, cause, order))


def _cause(violation: Violation, order: Order) -> str:
    if violation.culprit:
        remark = f"In the end, {wording.blame(violation.culprit, order)}"
        span = violation.culprit.span
    elif violation.span:
        remark, span = violation.message, violation.span
    else:
        return tag("p.remark", violation.message) if violation.message else ""
    footer = tag("p.remark", remark) if remark else ""
    return tag("figure.cause", _source(violation.name or "Cause", span), footer)


def _trace(trace: Trace, cause: str, order: Order) -> Markup:
    links, panels = [], []
    for index, variables in enumerate(variables_along(trace)):
        label = trace.steps[index].label
        call = wording.action_call(label, order)
        links.append(_link(index + 1, call, variables))
        panels.append(_panel(f"State {index + 1}", call, label, variables, order))
    if trace.loop_start is not None:
        last, target = trace.steps[-1].shown, trace.steps[trace.loop_start].shown
        variables = [Part(name, value, last.get(name, UNSET)) for name, value in target.items()]
        label, title = trace.loop_label, f"Back to state {trace.loop_start + 1}"
        call = wording.action_call(label, order) if label else "Stuttering"
        panels.append(_panel(title, call, label, variables, order))
        closing = tag("button.closing", tag("span.call", wording.loop_ending(trace, order)))
        links[trace.loop_start :] = [tag("div.loop", *links[trace.loop_start :], closing)]
    keys = tag(
        "p.keys", tag("kbd", "←"), tag("kbd", "→"), " step ", tag("kbd", "Home"), tag("kbd", "End")
    )
    return tag(
        "div.trace",
        tag("nav", tag("div.steps", *links), keys, aria_label="Steps"),
        tag("div.panels", *panels, aria_live="polite"),
        cause,
        data_loop_start="" if trace.loop_start is None else str(trace.loop_start),
    )


def _link(number: int, call: str, variables: list[Part]) -> Markup:
    changed = ", ".join([name for name, value, earlier in variables if value != earlier])
    badge = tag("span.number", str(number))
    return tag("button", badge, tag("span.call", call), tag("span.changed", changed))


def _panel(
    title: str, call: str, label: Label | None, variables: list[Part], order: Order
) -> Markup:
    rows = [
        tag(
            "tr.changed" if value != earlier else "tr",
            tag("th", name, scope="row"),
            tag("td", value_html(value, earlier, order)),
        )
        for name, value, earlier in variables
    ]
    heading = tag("h3", title, " ", tag("span.call", call))
    state = tag("div.state", heading, tag("table.variables", *rows))
    if label is None:
        return tag("article", state)
    arguments = ", ".join(wording.equations(label.arguments, order))
    footer = tag("p.remark", f"With {arguments}") if arguments else ""
    return tag("article", state, tag("figure.action", _source(label.name, label.span), footer))


def _source(title: str, span: Span) -> Markup:
    lines = [
        joined([tag("span.line", str(number)), before, tag("mark", inside), after, "\n"])
        for number, before, inside, after in excerpt(span)
    ]
    return joined([tag("figcaption", title, tag("span", wording.place(span))), tag("pre", *lines)])
