import pytest

from pytla.errors import SpecError
from pytla.semantics import load_scope
from pytla.semantics.terms import MappedVariable

COUNTER = {
    "Counter": "CONSTANT c\nVARIABLE n\nLOCAL Hidden == 0\nAt == n = c\nCan == ENABLED (n' = c)"
}


def test_an_instance_defines_declarations_as_their_substitutes(scope, show):
    names = scope("VARIABLE x\nc == 1\nI == INSTANCE Counter WITH n <- <<x>>", modules=COUNTER)
    body = names.expression("I!At").symbol.body
    assert show(body) == "=(I!n, I!c)"
    variable, constant = (argument.symbol for argument in body.arguments)
    assert isinstance(variable, MappedVariable)
    assert (show(variable.body), show(constant.body)) == ("tuple(x)", "c")
    assert names.expression("I!Can").symbol.body.mapped == (variable,)


def test_instance_parameters_are_bound_at_the_use(scope, show):
    names = scope("VARIABLE n\nI(c) == INSTANCE Counter\nF(G(_)) == G(0)", modules=COUNTER)
    assert show(names.expression("I(3)!At")) == "I!At with c := 3"
    assert show(names.expression("F(I!At)").arguments[0].symbol.body) == "I!At with c := _"


def test_a_module_without_parameters_is_shared(scope):
    names = scope("EXTENDS Sequences\nS == INSTANCE Sequences")
    assert names.expression("S!Len(<<>>)").symbol is names.expression("Len(<<>>)").symbol


def test_a_diamond_declares_once(load):
    modules = {
        "Base": "VARIABLE x\nASSUME TRUE",
        "A": "EXTENDS Base",
        "B": "EXTENDS Base\nVARIABLE y",
    }
    model = load("EXTENDS A, B\nAXIOM FALSE", modules=modules)
    assert [variable.name for variable in model.variables] == ["x", "y"]
    assert (len(model.assumptions), model.warnings) == (1, [])


def test_an_inner_module_sees_what_precedes_it(scope, show):
    names = scope(
        "VARIABLE x\n---- MODULE In ----\nCONSTANT c\nA == x = c\n====\nINSTANCE In WITH c <- 1"
    )
    assert show(names.expression("A").symbol.body) == "=(x, c)"


def test_a_copy_of_a_standard_module_has_the_standard_meaning(scope, show):
    names = scope("EXTENDS Naturals", modules={"Naturals": "a + b == {a, b}\nExtra == 1"})
    assert show(names.expression("1 + Extra").symbol.body) == "_add(a, b)"


@pytest.mark.parametrize(
    ("path", "expected"),
    [
        ("A(0)!1", "tuple(a, 1) with a := 0"),
        ("A(0)!<<!>>", "1 with a := 0"),
        ("A(0)!2!1", "set(2) with a := 0"),
        ("A(0)!2!(5)", "=(x, a) with a := 0, x := 5"),
        ("A(0)!here(5)!2", "a with a := 0, x := 5"),
        ("B!Inner(3)", "Inner(3)"),
        ("B!Inner(3)!1", "y with y := 3"),
        ("C!1", "and(1, 2)"),
        ("D!2!1", "3"),
    ],
)
def test_subexpression_names(scope, show, path, expected):
    text = r"""
A(a) == /\ <<a, 1>>
        /\ \A x \in {2} : here(x) :: x = a
B == LET Inner(y) == {y} IN 0
C == 1 /\ 2 /\ 3
D == CASE 1 -> 2 [] 3 -> 4"""
    assert show(scope(text).expression(path)) == expected


@pytest.mark.parametrize(
    ("text", "culprit", "cause"),
    [
        ("Limit == 1\nA == Limt", "Limt", "Did you mean Limit"),
        ("A == 1 + 1", "+", "module Naturals"),
        ("A == _add(1, 1)", "_add(1, 1)", "not defined"),
        ("A == A", "A", "not defined"),
        ("EXTENDS Sequence", "Sequence", "Did you mean Sequences"),
        ("EXTENDS Root", "Root", "cycle"),
        ("VARIABLE x\nA(x) == 0", "x", "already defined"),
        ("BOOLEAN == 0", "BOOLEAN", "cannot be redefined"),
        ("A(x) == 0\nB == A", "A", "takes 1 argument"),
        ("A(F(_)) == 0\nB == A(1)", "1", "An operator"),
        ("A == LAMBDA x : x", "LAMBDA x : x", "LAMBDA"),
        ("A == @", "@", "EXCEPT"),
        ("A == [a |-> 1, a |-> 2]", "a", "twice"),
        ("RECURSIVE A(_)", "A", "must be defined"),
        ("INSTANCE Counter WITH c <- 1", "Counter", "WITH n <-"),
        ("INSTANCE Counter WITH c <- 1, n <- 1, m <- 1", "m", "declares no"),
        ("INSTANCE Counter WITH c <- 1, n <- 1\nA == Hidden", "Hidden", "not defined"),
        ("A == {1}\nB == A!2", "2", "no part 2"),
    ],
)
def test_errors(load, text, culprit, cause):
    with pytest.raises(SpecError) as caught:
        load(text, modules=COUNTER)
    assert caught.value.span.text == culprit
    assert cause in caught.value.message


def test_definitions_can_be_added_and_replaced(show):
    names = load_scope(None)
    names.define("A == 1")
    names.define("A == 2\nRECURSIVE F(_)\nF(n) == F(n - 1)")
    with pytest.raises(SpecError):
        names.define("B == 3\nRECURSIVE G\nC == G /\\ Missing")
    assert show(names.expression("A").symbol.body) == "2"
    assert {"A", "F", "Cardinality"} <= set(names.names())
    assert "B" not in names.names()


def test_subexpression_names_cannot_multiply_without_end(load):
    doubling = "\n".join(f"A{n + 1} == <<A{n}!1, A{n}!1>> = 0" for n in range(40))
    with pytest.raises(SpecError, match="at most 20000 subexpression names"):
        load(f"A0 == {{0}}\n{doubling}")
