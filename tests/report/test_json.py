import json

import pytest

from pytla.report.result_json import result_json
from pytla.report.trace_files import trace_text


def trace_as(form, result):
    return json.loads(trace_text(form, result.violations[0].trace, result, "trace.json"))


def test_the_result_keeps_the_keys_of_its_format_version(bad_entry):
    document = json.loads(result_json(bad_entry))
    assert document["format_version"] == 1
    assert (document["verdict"], document["ok"]) == ("action-property", False)
    assert sum(document["statistics"]["levels"]) == document["statistics"]["distinct"]
    [violation] = document["violations"]
    assert violation["culprit"]["text"] == "g \\in occupant[r]"
    step = violation["trace"]["steps"][-1]
    promised = [
        (document, "pytla exit_code message module variables coverage warnings notes"),
        (document["search"], "strategy engine workers seed symmetry cut_short"),
        (document["statistics"], "generated initial queue depth behaviours seconds"),
        (document["coverage"][0], "action location taken new_states"),
        (violation, "verdict name message cause location"),
        (violation["location"], "file module line column end_line end_column"),
        (violation["culprit"], "location bindings"),
        (violation["trace"], "loop"),
        (step, "state alias"),
        (step["action"], "name arguments location"),
    ]
    for part, keys in promised:
        assert set(keys.split()) <= set(part)


def test_values_keep_their_kinds(awkward):
    state = json.loads(result_json(awkward))["violations"][0]["trace"]["steps"][0]["state"]
    assert state["text"].endswith("\x1b[2J")
    assert state["mixed"] == {
        "from": {"#set": [{"#model": "m"}]},
        "map": {"#map": [[0, True]]},
        "big": [{"#bigint": str(2**70)}],
        "v": {"tag": 1, "value": 2},
    }


def test_tlcs_json_closes_a_lasso_with_a_last_action(lasso):
    document = trace_as("json", lasso)
    source, action, target = document["counterexample"]["action"][-1]
    assert source == document["counterexample"]["state"][-1]
    assert target[0] == lasso.violations[0].trace.loop_start + 1
    assert (action["parameters"], action["location"]["module"]) == (["t"], "SpinLock")
    assert set(target[1]["phase"]) == {"t1", "t2"}


def test_itf_loads(lasso, awkward):
    itf = pytest.importorskip("itf_py")
    assert itf.trace_from_json(trace_as("itf", lasso)).loop == lasso.violations[0].trace.loop_start
    mixed = itf.trace_from_json(trace_as("itf", awkward)).states[0].values["mixed"]
    assert (mixed["from"], mixed["big"], mixed["map"]) == ({"m"}, [2**70], {0: True})
