#!/usr/bin/env python3
"""Race pytla against TLC on some models, and check that their answers agree.

    tools/bench.py --tlc 'java -cp tla2tools.jar tlc2.TLC' specs/Hotel.tla
    tools/bench.py --tlc tlc --root Examples/specifications --list tools/benchmark-models.txt

A model is SPEC.tla or SPEC.tla:CONFIG.cfg. Each time is that of the whole process, with the
runtime built but no cached build for the spec, as after an edit.
"""

from __future__ import annotations

import argparse
import os
import re
import shlex
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

_WARM_UP_SPEC = Path(__file__).resolve().parent.parent / "specs" / "Jugs.tla"
_NO_DEADLOCK_CHECK = re.compile(r"CHECK_DEADLOCK\s+FALSE")
_DEADLOCK_SECTION = re.compile(r"CHECK_DEADLOCK\s+\w+")
# Two right lassos need not be equally long.
_END_OF_LASSO = re.compile(r"Back to state|: Stuttering")


class Answer(NamedTuple):
    exit_code: int
    # The distinct states of a finished search, or the length of the counterexample.
    size: int | None


class Run(NamedTuple):
    answer: Answer
    seconds: float
    megabytes: float


def timed(command: list[str], folder: Path, environment: dict[str, str]) -> Run:
    with tempfile.TemporaryFile("w+", errors="replace") as log:
        started = time.perf_counter()
        process = subprocess.Popen(command, cwd=folder, env=environment, stdout=log, stderr=log)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        process.returncode = os.waitstatus_to_exitcode(status)
        log.seek(0)
        output = log.read()
    pattern = r"^State (\d+):" if process.returncode else r"^\d+ states generated, (\d+) distinct"
    sizes = re.findall(pattern, output, re.MULTILINE)
    is_comparable = sizes and not _END_OF_LASSO.search(output)
    answer = Answer(process.returncode, int(sizes[-1]) if is_comparable else None)
    return Run(answer, seconds, usage.ru_maxrss / (1 << (20 if sys.platform == "darwin" else 10)))


class Race:
    def __init__(self, options: argparse.Namespace, scratch: Path) -> None:
        self._options = options
        self._scratch = scratch
        self._environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
        warm_up = [*options.pytla, "-engine", "native", str(_WARM_UP_SPEC)]
        timed(warm_up, scratch, {**self._environment, "PYTLA_CACHE": str(scratch / "warm")})

    def pytla(self, spec: Path, config: Path) -> Run:
        """The median of several runs."""
        command = [
            *self._options.pytla,
            *self._flags(config),
            *self._options.pytla_flags,
            spec.name,
        ]
        runs = []
        for _ in range(self._options.repeat):
            cache = self._scratch / "cache"
            shutil.rmtree(cache, ignore_errors=True)
            shutil.copytree(self._scratch / "warm", cache)
            runs.append(
                timed(command, spec.parent, {**self._environment, "PYTLA_CACHE": str(cache)})
            )
        return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]

    def tlc(self, spec: Path, config: Path) -> Run:
        # TLC writes beside the spec, and older releases lack CHECK_DEADLOCK, so it gets a copy.
        folder = self._scratch / "tlc"
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir()
        for module in spec.parent.glob("*.tla"):
            shutil.copyfile(module, folder / module.name)
        text = config.read_text(errors="replace")
        (folder / config.name).write_text(_DEADLOCK_SECTION.sub("", text))
        flags = self._flags(Path(config.name)) + ["-deadlock"] * bool(
            _NO_DEADLOCK_CHECK.search(text)
        )
        return timed([*self._options.tlc, *flags, spec.name], folder, self._environment)

    def _flags(self, config: Path) -> list[str]:
        return ["-workers", self._options.workers, "-config", str(config), *self._options.flags]


def command(text: str) -> list[str]:
    program, *arguments = shlex.split(text)
    found = shutil.which(program)
    if found is None:
        raise argparse.ArgumentTypeError(f"{program} was not found")
    return [os.path.abspath(found), *arguments]


def read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("models", nargs="*")
    add("--list", type=Path, help="a file with one model a line")
    add("--root", type=Path, default=Path(), help="the folder that the models' paths start from")
    add("--tlc", type=command, help="the command that runs TLC; without it pytla runs alone")
    add("--pytla", type=command, default="pytla")
    add("--workers", default="1", help="for both (default: 1)")
    add("--flags", type=shlex.split, default=[], help="for both, as in --flags=-deadlock")
    add("--pytla-flags", type=shlex.split, default=[])
    add("--repeat", type=int, default=3, help="runs of pytla to take the median of (default: 3)")
    options = parser.parse_args()
    if options.list:
        lines = options.list.read_text().splitlines()
        options.models += [line for line in lines if line and not line.startswith("#")]
    if not options.models:
        parser.error("name a model, or a --list")
    return options


def main() -> int:
    options, ratios, all_agree = read_options(), [], True
    print("| Model | Exit | States or trace | pytla | Memory | TLC | Memory | Times faster |")
    print("|---|" + "---:|" * 7)
    with tempfile.TemporaryDirectory() as scratch:
        race = Race(options, Path(scratch))
        for model in options.models:
            spec_name, _, config_name = model.partition(":")
            spec = (options.root / spec_name).resolve()
            config = spec.with_name(config_name) if config_name else spec.with_suffix(".cfg")
            ours = race.pytla(spec, config)
            cells = [config.stem, str(ours.answer.exit_code), f"{ours.answer.size or 0:,}"]
            cells += [f"{ours.seconds:.2f} s", f"{ours.megabytes:.0f} MB"]
            if options.tlc:
                theirs = race.tlc(spec, config)
                agrees = ours.answer == theirs.answer
                all_agree &= agrees
                ratios.append(theirs.seconds / ours.seconds)
                cells += [f"{theirs.seconds:.2f} s", f"{theirs.megabytes:.0f} MB"]
                cells.append(f"{ratios[-1]:.1f}" if agrees else f"DISAGREE: {theirs.answer}")
            print(f"| {' | '.join(cells)} |", flush=True)
    if ratios and all_agree:
        print(f"\nGeometric mean {statistics.geometric_mean(ratios):.1f}, least {min(ratios):.1f}")
    return 0 if all_agree else 1


if __name__ == "__main__":
    sys.exit(main())
