import pytest

from pytla.errors import SpecError

MODULES = {"Moving": "CONSTANT c\nVARIABLE n", "Still": "CONSTANT c, F(_)"}


@pytest.mark.parametrize(
    "text",
    [
        "A == (ENABLED (x' = 1))'",
        "A == [][x' = x]_x /\\ <><<x' = 1>>_x /\\ WF_x(x' = 1)",
        "Ignore(e) == 0\nASSUME Ignore(x) = 0",
        "Next(e) == e'\nA == Next(x)",
        "F(e) == e\nINSTANCE Still WITH c <- x",
    ],
)
def test_accepted(load, text):
    load(f"VARIABLE x\n{text}", modules=MODULES)


@pytest.mark.parametrize(
    ("text", "culprit"),
    [
        ("A == x''", "x'"),
        ("Next(e) == e'\nAgain(e) == Next(e)\nA == Again(x')", "x'"),
        ("Apply(F(_), e) == F(e)\nA == Apply(LAMBDA e : e', x')", "LAMBDA e : e'"),
        ("ASSUME x = 1", "x = 1"),
        ("A == [](x' = x)", "x' = x"),
        ("A == x' = x /\\ []x", "x' = x"),
        ("A == \\E e \\in {x'} : []e", "\\E e \\in {x'} : []e"),
        ("RECURSIVE R(_)\nR(e) == e'", "e"),
        ("INSTANCE Moving WITH c <- x, n <- 0", "x"),
        ("I(e) == INSTANCE Moving WITH c <- 0, n <- e'", "e'"),
        ("Next(e) == e'\nINSTANCE Still WITH c <- 0, F <- Next", "Next"),
    ],
)
def test_refused(load, text, culprit):
    with pytest.raises(SpecError) as caught:
        load(f"VARIABLE x\n{text}", modules=MODULES)
    assert caught.value.span.text == culprit
