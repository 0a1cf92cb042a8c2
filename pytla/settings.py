"""How to search, as opposed to what to check."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from pytla.library.context import DEFAULT_MAX_SET_SIZE

EngineName = Literal["auto", "python", "native"]
Strategy = Literal["bfs", "dfs", "dfid", "simulate"]


@dataclass(frozen=True)
class Settings:
    engine: EngineName = "auto"
    # None: one for each core.
    workers: int | None = None
    strategy: Strategy = "bfs"
    # The most states in a behaviour under dfs and dfid, and the most steps under simulate.
    depth: int = 100
    # How many behaviours to simulate. None: until stopped.
    behaviours: int | None = None
    # None: a fresh one, which the result reports.
    seed: int | None = None
    # False turns the check off whatever the configuration says.
    check_deadlock: bool = True
    keep_going: bool = False
    find_symmetry: bool = False
    # False searches independent parts together, so that states are met in order of depth.
    split_parts: bool = True
    max_set_size: int = DEFAULT_MAX_SET_SIZE
    allow_exec: bool = False
    # False leaves out every optional pass, to test them against.
    optimise: bool = True
