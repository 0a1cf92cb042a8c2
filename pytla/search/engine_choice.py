"""Pick the engine. `auto` starts in Python, and starts again natively once that is built."""

from __future__ import annotations

import threading
from collections.abc import Callable
from contextlib import closing
from typing import TYPE_CHECKING, Any

from pytla.engines.interface import Engine
from pytla.engines.python import Interpreter, PythonEngine
from pytla.errors import ResourceError
from pytla.ir.program import Program
from pytla.library import Effect
from pytla.machine import usable_cores
from pytla.result import Observer, Result
from pytla.settings import Settings

if TYPE_CHECKING:
    from pytla.engines.native import Build

# A run that Python finishes in this time is too small to be worth a compiler's start.
_SECONDS_BEFORE_BUILDING = 0.03

# Runs the whole search on an engine.
Search = Callable[[Engine, Observer], Result]


def search_on_best_engine(
    program: Program,
    interpreter: Interpreter,
    settings: Settings,
    observer: Observer,
    note: Callable[[str], None],
    search: Search,
) -> Result:
    if settings.engine == "python":
        return search(PythonEngine(program, interpreter), observer)
    if settings.engine == "native":
        build = _generate(program)
        build.compile()
        return _search_natively(build, settings, observer, search)
    if program.search_effect is Effect.WORLD:
        note("Running in Python: the spec uses TLC's registers, files or the clock.")
        return search(PythonEngine(program, interpreter), observer)
    return _Race(program, settings, observer).run(PythonEngine(program, interpreter), search)


def _generate(program: Program) -> Build:
    from pytla.engines.native import Build

    return Build(program)


def _search_natively(
    build: Build, settings: Settings, observer: Observer, search: Search
) -> Result:
    # Effects happen in Python, and in the order of the states.
    workers = 1 if build.program.search_effect else settings.workers or usable_cores()
    with closing(build.start(workers)) as engine:
        return search(engine, observer)


class _Held(Observer):
    """Keeps what a search says until it is known to be the search that counts."""

    def __init__(self, observer: Observer) -> None:
        self._calls: list[Callable[[], None]] | None = []
        for event in [name for name in vars(Observer) if not name.startswith("_")]:
            setattr(self, event, self._holder(getattr(observer, event)))

    def _holder(self, tell: Callable[..., None]) -> Callable[..., None]:
        def hold(*arguments: Any) -> None:
            if self._calls is None:
                tell(*arguments)
            else:
                self._calls.append(lambda: tell(*arguments))

        return hold

    def release(self) -> None:
        calls, self._calls = self._calls or [], None
        for call in calls:
            call()


class _Race:
    def __init__(self, program: Program, settings: Settings, observer: Observer) -> None:
        self._program = program
        self._settings = settings
        self._observer = observer
        self._held = _Held(observer)
        self._build: Build | None = None
        self._is_over = False
        self._notes: list[str] = []

    def run(self, python: Engine, search: Search) -> Result:
        context = self._program.context
        timer = threading.Timer(
            _SECONDS_BEFORE_BUILDING, context.errands.append, [self._start_build]
        )
        timer.start()
        try:
            result = search(python, self._held)
            result.notes += self._notes
        except _Overtaken:
            assert self._build
            context.restart()
        except BaseException:
            self._finish(timer)
            raise
        else:
            self._finish(timer)
            return result
        return _search_natively(self._build, self._settings, self._observer, search)

    def _finish(self, timer: threading.Timer) -> None:
        self._is_over = True
        timer.cancel()
        if self._build:
            self._build.abandon()
        self._held.release()

    # These run on the search's thread, from `Context.poll`.

    def _start_build(self) -> None:
        if self._is_over:
            return
        try:
            self._build = _generate(self._program)
        except ResourceError as error:
            self._stay_in_python(error.message)
        else:
            threading.Thread(target=self._compile, args=[self._build], daemon=True).start()

    def _compile(self, build: Build) -> None:
        errands = self._program.context.errands
        try:
            build.compile()
        except ResourceError as error:
            reason = error.message
            errands.append(lambda: self._stay_in_python(reason))
        else:
            errands.append(self._overtake)

    def _stay_in_python(self, reason: str) -> None:
        if not self._is_over:
            self._held.release()
            self._notes.append(f"Running in Python, which is much slower: {reason}")
            self._observer.noted(self._notes[-1])

    def _overtake(self) -> None:
        if not self._is_over:
            raise _Overtaken


class _Overtaken(BaseException):
    """The native engine is ready."""
