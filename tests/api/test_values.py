import pickle

import pytest

import pytla
from pytla import Map, ModelValue

HOLDER = "---- MODULE Holder ----\nEXTENDS Naturals\nCONSTANT C\n===="


@pytest.mark.parametrize(
    ("given", "returned"),
    [
        (True, True),
        (-(10**40), -(10**40)),
        ('"\n\\', '"\n\\'),
        (ModelValue("m"), ModelValue("m")),
        (range(2), frozenset({0, 1})),
        ([1, [False]], (1, (False,))),
        ({2: "b", 1: "a"}, ("a", "b")),
        ({}, ()),
        ({"a": {1}}, Map({"a": frozenset({1})})),
        ({(0, 1): {"k": 1}}, Map({(0, 1): Map({"k": 1})})),
    ],
)
def test_a_value_comes_back_in_its_one_form(given, returned):
    value = pytla.evaluate("C", HOLDER, constants={"C": given})
    assert (type(value), value, hash(value)) == (type(returned), returned, hash(returned))
    assert pickle.loads(pickle.dumps(value)) == value


def test_a_boolean_constant_is_a_condition():
    assert pytla.evaluate("IF C THEN 1 ELSE 2", HOLDER, constants={"C": False}) == 2


def test_a_set_too_large_to_list_can_be_handed_back():
    naturals = pytla.evaluate("Nat")
    assert repr(naturals) == "Nat"
    assert pytla.evaluate("7 \\in C", HOLDER, constants={"C": naturals}) is True


def test_an_error_has_its_place_and_cause():
    with pytest.raises(pytla.EvaluationError, match=r"<expression>:1:5: .*domain"):
        pytla.evaluate("1 + <<1>>[2]")
