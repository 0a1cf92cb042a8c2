from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import pytest

import pytla
from pytla import ModelValue, Verdict

SPECS = Path(__file__).parents[2] / "specs"
COUNTER = r"""---- MODULE Counter ----
EXTENDS Naturals, TLC
CONSTANT N
VARIABLE x
Init == x = 0 /\ PrintT("start")
Next == x' = (x + 1) % N
===="""
check = partial(pytla.check, engine="python")


def test_source_with_constants_and_invariants_needs_no_file(capfd):
    result = check(COUNTER, constants={"N": 5}, invariants=["x < 3"])
    assert not result
    assert (result.verdict, result.violated) == (Verdict.INVARIANT, "x < 3")
    assert [step.state for step in result.trace] == [{"x": x} for x in range(4)]
    assert result.printed == ('"start"',)
    assert "State 4: <Next" in str(result)
    assert capfd.readouterr() == ("", "")


def test_a_configuration_is_a_path_or_text():
    assert check(COUNTER, "INIT Init NEXT Next CONSTANT N = 4").distinct == 4
    few = {"KEY": 3, "ROOM": {ModelValue("r")}, "GUEST": {"ann", "bob"}}
    last = check(SPECS / "Hotel.tla", "HotelBad.cfg", constants=few).trace[-1]
    assert (last.action, last.arguments) == ("Entry", {"g": "ann", "r": ModelValue("r"), "k": 1})
    assert last.state["occupant"] == {ModelValue("r"): {"bob"}}


def test_a_lasso_says_where_its_loop_starts():
    result = check(SPECS / "SpinLock")
    assert result.verdict is Verdict.TEMPORAL_PROPERTY
    assert all("waiting" in s.state["phase"].values() for s in result.trace[result.loop_start :])
    fair = "SPECIFICATION FairSpec PROPERTY NoStarvation CONSTANTS Thread = {a, b} Nobody = n"
    assert check(SPECS / "SpinLock", fair).ok


def test_only_a_search_of_everything_is_ok():
    endless = partial(check, COUNTER, constants={"N": 10**30})
    results = [endless(strategy="simulate", behaviours=1), endless(time_limit=0.05)]
    assert [result.verdict for result in results] == [Verdict.BOUNDED, Verdict.INCOMPLETE]
    assert not any(results)


def test_an_error_in_the_search_is_a_result_with_a_trace():
    result = check(COUNTER, constants={"N": 3}, invariants=["<<1>>[x + 1] = 1"])
    assert (result.verdict, len(result.trace)) == (Verdict.ERROR, 2)


@pytest.mark.parametrize(
    ("arguments", "kind"),
    [
        ({"spec": "NoSuchSpec"}, pytla.SpecError),
        ({"spec": 3}, pytla.UsageError),
        ({"spec": "VARIABLE x\nInit == x = 0"}, pytla.UsageError),
        ({"constants": {}}, pytla.ConfigError),
        ({"constants": {"N": 2, "M": 1}}, pytla.ConfigError),
        ({"constants": {"N": 2.5}}, pytla.UsageError),
        ({"constants": {"N = 1 N": 2}}, pytla.UsageError),
        ({"invariants": ["y"]}, pytla.SpecError),
        ({"engine": "java"}, pytla.UsageError),
        ({"depth": 0}, pytla.UsageError),
    ],
)
def test_bad_input_raises_one_family(arguments, kind):
    with pytest.raises(kind):
        check(**{"spec": COUNTER, "constants": {"N": 2}, **arguments})


def test_threads_do_not_disturb_each_other():
    with ThreadPoolExecutor(4) as pool:
        counts = pool.map(lambda n: check(COUNTER, constants={"N": n}).distinct, range(50, 62))
    assert list(counts) == list(range(50, 62))


def test_every_public_name_is_there():
    assert all(getattr(pytla, name) for name in pytla.__all__)
    assert not hasattr(pytla, "chek")
