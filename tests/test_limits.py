"""Under caps on memory and time: past a limit a refusal with a position, below it an answer."""

import os
import re
import resource
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
ENGINES = pytest.mark.parametrize("engine", ["python", "native"])


def cap():
    if sys.platform == "linux":
        resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))
    resource.setrlimit(resource.RLIMIT_CPU, (120, 120))


@pytest.fixture
def check(tmp_path):
    def run(body, engine="auto", checks="", **others):
        head = "EXTENDS Integers, Sequences, FiniteSets VARIABLE x"
        for name, text in {"M": f"{head}\n{body}", **others}.items():
            (tmp_path / f"{name}.tla").write_text(f"---- MODULE {name} ----\n{text}\n====")
        (tmp_path / "M.cfg").write_text(f"INIT Init NEXT Next {checks}")
        done = subprocess.run(
            [sys.executable, "-m", "pytla", "M", "-engine", engine],
            cwd=tmp_path,
            env={**os.environ, "PYTHONPATH": str(ROOT)},
            preexec_fn=cap,
            capture_output=True,
            text=True,
        )
        assert done.stderr == ""
        return done.returncode, done.stdout

    return run


@ENGINES
@pytest.mark.parametrize(
    ("body", "cause"),
    [
        (r"Init == x \in SUBSET SUBSET (1..9) Next == x' = x", "there are too many"),
        ("Init == x = 2^(2^40) Next == x' = x", "over 1,048,576 bits"),
        ("Init == x = 2 Next == x' = x * x", "over 1,048,576 bits"),
        (r"Init == x = <<1>> Next == x' = x \o x \o x \o x", "-maxSetSize"),
        ("RECURSIVE F(_) F(n) == 1 + F(n + 1) Init == x = 0 Next == x' = F(x)", "100,000 calls"),
        (r"f[n \in Nat] == f[n + 1] + 1 Init == x = 0 Next == x' = f[x]", "100,000 calls"),
        ("RECURSIVE A(_) A(n) == A(n + 1) Init == x = 0 Next == A(x)", "100,000 calls"),
        ("Init == x = Nat Next == x' = x", "a state cannot hold Nat"),
    ],
)
def test_an_evaluation_past_a_limit_is_refused(check, engine, body, cause):
    code, text = check(body, engine)
    assert code == 75
    assert re.search(rf"M\.tla:3:\d+: .*{cause}", text)


@pytest.mark.parametrize("brackets", ["()", "{}", ("<<", ">>")])
def test_endless_nesting_is_refused(check, brackets):
    code, text = check(f"Init == x = {brackets[0] * 100_000}1{brackets[1] * 100_000}")
    assert code == 150
    assert re.search(r"M\.tla:3:\d+: Expressions may be nested at most 2000 deep", text)


def test_a_cycle_of_imports_is_refused(check):
    code, text = check("INSTANCE A", A="EXTENDS B", B="EXTENDS A")
    assert (code, "B.tla:2:9: Modules import each other in a cycle" in text) == (150, True)


@ENGINES
def test_nesting_and_recursion_just_below_the_limits_work(check, engine):
    code, text = check(
        "RECURSIVE Count(_) Count(n) == IF n = 0 THEN 0 ELSE 1 + Count(n - 1)\n"
        f"Init == x = 0 Next == x' = Cardinality({'{' * 1900}x{'}' * 1900})\n"
        "Counts == Count(90000 + x) = 90000 + x",
        engine,
        "INVARIANT Counts",
    )
    assert (code, "2 distinct states found" in text) == (0, True)


def test_a_trace_of_50000_states(check):
    code, text = check("Init == x = 1 Next == x' = x + 1 Inv == x < 50000", checks="INVARIANT Inv")
    assert (code, text.count("\nState ")) == (12, 50_000)
