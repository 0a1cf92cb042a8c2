"""Compare pytla's engines, with the optimiser on and off, or pytla and TLC, on random specs.

PYTHONPATH=tools python -m differential --count 500
PYTHONPATH=tools python -m differential --count 50 --tlc 'java -cp tla2tools.jar tlc2.TLC'
PYTHONPATH=tools python -m differential --first 17 --write folder
"""

from __future__ import annotations

import argparse
import gc
import shlex
import sys
from collections import Counter
from functools import partial
from multiprocessing import Pool
from pathlib import Path

from differential.checkers import OWN, tlc_checker
from differential.comparison import Outcome, compare
from differential.specs import generate

_OBJECTS_BETWEEN_COLLECTIONS = 200_000


def read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="differential", description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    add = parser.add_argument
    add("--first", type=int, default=1, help="the first seed")
    add("--count", type=int, default=1, help="how many specs to compare")
    add("--jobs", type=int, help="processes (default: one a core)")
    add("--tlc", type=shlex.split, help="compare the Python engine with this command")
    add("--python-only", action="store_true", help="leave out the native engine, which is slower")
    add("--no-shrink", action="store_true", help="only list the disagreements")
    add("--write", type=Path, help="only write the first seed's files to this folder")
    return parser.parse_args()


def run(options: argparse.Namespace, seed: int) -> Outcome:
    checkers = {n: c for n, c in OWN.items() if "python" in n or not options.python_only}
    if options.tlc:
        checkers = {"python": OWN["python"], "tlc": tlc_checker(options.tlc)}
    return compare(seed, checkers, shrinks=not options.no_shrink)


def main() -> int:
    options = read_options()
    if options.write:
        options.write.mkdir(parents=True, exist_ok=True)
        for name, text in generate(options.first).files.items():
            (options.write / name).write_text(text)
        return 0
    verdicts, kinds, states = Counter[str](), Counter[str](), 0
    first, missing = options.first, options.count
    with Pool(options.jobs, gc.set_threshold, [_OBJECTS_BETWEEN_COLLECTIONS]) as pool:
        while missing:
            seeds, first = range(first, first + missing), first + missing
            for outcome in pool.imap_unordered(partial(run, options), seeds):
                verdicts[outcome.verdict] += 1
                states += outcome.distinct
                missing -= not outcome.verdict.startswith("passed over")
                if outcome.kind:
                    kinds[outcome.kind] += 1
                    print(f"Seed {outcome.seed}: {outcome.kind}\n{outcome.report}\n", flush=True)
    print(f"{states:,} distinct states. Verdicts: {dict(verdicts.most_common())}")
    print(f"Disagreements: {dict(kinds.most_common()) or 'none'}")
    return 1 if kinds else 0


if __name__ == "__main__":
    sys.exit(main())
