"""Reading expressions as bound names.

One token of look-ahead cannot tell `{x \\in S}` from `{x \\in S : P}`, so the grammar reads all
bounds as expressions, and they are taken apart here.
"""

from __future__ import annotations

from collections.abc import Sequence

from pytla.syntax.tree import Bounds, Construct, Declared, Expression, Mistake, Operation, Path


def plain_name(expression: Expression) -> Declared | None:
    """The identifier that is the whole expression, if there is one."""
    if isinstance(expression, Path) and len(expression.steps) == 1:
        start, end, name, arguments = expression.steps[0]
        if not arguments and name.replace("_", "a").isalnum():
            return Declared(start, end, name)
    return None


def required_name(expression: Expression) -> Declared:
    name = plain_name(expression)
    if name is None:
        raise Mistake("Expected a name here.", expression.start, expression.end)
    return name


def pattern(expression: Expression, domain: Expression | None = None) -> Bounds | None:
    """`x` or `<<x, y>>`, if the expression is one of them."""
    if name := plain_name(expression):
        return Bounds((name,), False, domain)
    if isinstance(expression, Construct) and expression.kind == "tuple":
        names = tuple(filter(None, map(plain_name, expression.operands)))
        if names and len(names) == len(expression.operands):
            return Bounds(names, True, domain)
    return None


def membership(expression: Expression) -> Bounds | None:
    """`x \\in S` or `<<x, y>> \\in S`, if the expression is one of them."""
    if isinstance(expression, Operation) and expression.operator.name == "\\in":
        return pattern(*expression.operands)
    return None


def bounded(expressions: Sequence[Expression]) -> tuple[Bounds, ...]:
    """`x, y \\in S, <<a, b>> \\in T`."""
    result = []
    waiting: list[Declared] = []
    for expression in expressions:
        name, bounds = plain_name(expression), membership(expression)
        if name and expression is not expressions[-1]:
            waiting.append(name)
        elif bounds and not (waiting and bounds.is_tuple):
            result.append(bounds._replace(names=(*waiting, *bounds.names)))
            waiting = []
        else:
            message = "Expected a bound like x \\in S or <<x, y>> \\in S here."
            raise Mistake(message, expression.start, expression.end)
    return tuple(result)


def bounded_or_not(expressions: Sequence[Expression]) -> tuple[Bounds, ...]:
    """As `bounded`, or a list of names with no set."""
    if all(map(plain_name, expressions)):
        return (Bounds(tuple(map(required_name, expressions)), False, None),)
    return bounded(expressions)
