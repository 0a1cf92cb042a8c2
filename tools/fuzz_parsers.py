"""Fuzz the front end with atheris: each input must end in a result or a located error.

    python tools/fuzz_parsers.py module|config [SEED_FOLDER] -max_total_time=60

libFuzzer adds the inputs that it finds to the seed folder, so give it a copy.
"""

from __future__ import annotations

import sys

import atheris

with atheris.instrument_imports(include=["pytla.syntax", "pytla.semantics"]):
    from pytla.errors import PytlaError
    from pytla.semantics import Request, load_model
    from pytla.syntax.files import decode

_SPEC = """---- MODULE Fuzz ----
EXTENDS Naturals
---- MODULE Inner ----
CONSTANT c
Op == c
====
VARIABLE x
N == 1
F(a, b) == a
I == INSTANCE Inner WITH c <- N
Init == x = N
Next == x' = x
Spec == Init /\\ [][Next]_x
===="""


def _load(spec: str, config: str) -> None:
    try:
        load_model(Request("Fuzz", spec_text=spec, config_text=config, files={}))
    except PytlaError as error:
        assert error.span is not None, error.message
        str(error)


_TARGETS = {
    "module": lambda data: _load(decode(data), ""),
    "config": lambda data: _load(_SPEC, decode(data)),
}

if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[1] not in _TARGETS:
        raise SystemExit(__doc__)
    atheris.Setup([sys.argv[0], *sys.argv[2:]], _TARGETS[sys.argv[1]])
    atheris.Fuzz()
