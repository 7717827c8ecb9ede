"""Models: reading them, giving them values, and running commands on them."""

from __future__ import annotations

import copy
import inspect
import os
from collections.abc import Collection, Sequence
from functools import cached_property, partial
from pathlib import Path
from typing import Any, Self

from . import _dmap
from ._commands import Commands, R, Shared
from ._errors import InputError, suggestion, warn
from ._executors import Job, Workers, executor_of, gather
from ._formulas import Formula, Scope
from ._progress import Progress, Watch
from ._records import Record, Records
from ._results import Call, Result
from ._words import Number, Ranges, State, Values, check_keywords, thread_count, unreserved, words


class Model(Commands):
    """A map in the model language, in LaTeX or in XPPAUT's form, with a method for each command.

    A model never changes: `set`, `start` and `box` give new ones. Every command also takes:

    Args:
        set: Parameter values for this call: `{"r": 1.9}`.
        start: Where orbits start, and which fixed point or branch is meant. Also `from_`.
        box: Where to look for fixed points: `{"x": (0, 1)}`.
        threads: Worker threads (one for each core). Results do not depend on it.
        progress: A function of the work done and the total, called several times a second; or
            whether long work shows a line on standard error (in a terminal or a notebook).
    """

    __module__ = "dmap"

    def __init__(self, source: str, *, name: str = "model") -> None:
        """Reads the text `source`. Results and messages call the model `name`."""
        if not isinstance(source, str) or not isinstance(name, str):
            raise InputError("`Model` takes text, and a string as its `name`; `load` reads a file")
        self._adopt(_dmap.System.read(name, source), name, is_built_in=False, files=())

    def _adopt(
        self, system: _dmap.System, name: str, *, is_built_in: bool, files: Sequence[Path]
    ) -> Self:
        self._system = system
        self._name = name
        self._is_built_in = is_built_in
        self._files = files
        # The words of `set`, `start` and `box`, which commands and pickles repeat.
        self._given: tuple[str, ...] = ()
        warn(system.warnings())
        return self

    @property
    def name(self) -> str:
        """What results call it."""
        return self._name

    @property
    def source(self) -> str:
        """The text that it was read from."""
        return self._system.source()

    @property
    def variables(self) -> list[str]:
        """The order of every state: the variables, then any past values and the time."""
        return self._system.variables()

    @property
    def parameters(self) -> dict[str, float | None]:
        """Each parameter's value, or None if it has none yet."""
        return dict(self._system.parameters())

    @property
    def read_as(self) -> list[str]:
        """The plain statements that LaTeX in the source was read as."""
        return self._system.read_as()

    @property
    def equations(self) -> dict[str, Formula | None]:
        """The next value of each variable, or None if it is too long to print."""
        texts = [entry["formula"] for entry in self._system.equations()["next"]]
        formulas = [Formula(text, self._scope) if text else None for text in texts]
        return dict(zip(self.variables, formulas, strict=False))

    @cached_property
    def _scope(self) -> Scope:
        lets = {entry["name"]: entry["formula"] for entry in self._system.equations()["lets"]}
        return Scope(frozenset([*self.variables, *self.parameters, *lets]), lets)

    def set(self, values: Values | None = None, /, **named: Number) -> Self:
        """The model with these parameter values: `set(r=1.9, b="1/3")`, or from a dictionary."""
        return self._with("set", values, named)

    def start(self, state: State | None = None, /, **named: Number) -> Self:
        """The model with this start, by names or in order. It counts as `start` in each command."""
        return self._with("start", state, named)

    def box(self, ranges: Ranges | None = None, /, **named: tuple[Number, Number] | str) -> Self:
        """The model with these sides of the box that is searched: `box(x=(0, 1))`."""
        return self._with("box", ranges, named)

    def _with(self, option: str, positional: object, named: dict[str, Any]) -> Self:
        known = [*self.parameters, *self.variables]
        named = {name if name in known else unreserved(name): named[name] for name in named}
        if isinstance(positional, bool):
            raise InputError(f"`{option}` takes a dictionary or keywords, not {positional}")
        model = copy.copy(self)
        model._give([*self._words({option: positional}), *self._words({option: named})])
        return model

    def _give(self, given: Sequence[str]) -> None:
        for word in given:
            flag, _, text = word.removeprefix("--").partition("=")
            self._system = self._system.given(flag, text)
        self._given += tuple(given)

    def _words(self, options: dict[str, Any]) -> list[str]:
        return words(options, [self._system.own_variables(), self.variables])

    def _run(self, kind: type[R], command: str, arguments: dict[str, Any]) -> R:
        own = inspect.signature(getattr(Commands, command)).parameters
        options = {name: arguments[name] for name in own if name not in ("self", "shared")}
        shared = dict(arguments["shared"])
        check_keywords(command, shared, [*options, *Shared.__annotations__])
        options |= shared
        if options.get("start") is not None and options.get("from_") is not None:
            raise InputError("`start` and `from_` are one option: give either")
        threads, progress = (
            thread_count(options.pop("threads", None)),
            options.pop("progress", None),
        )
        workers = options.pop("executor", None)
        given = self._given
        if options.get("at") is not None:
            # The model's start then only fills in what `at` leaves out.
            given = tuple(word for word in given if not word.startswith("--from="))
        call = Call(self, [command, *given, *self._words(options)], threads)
        answer = self._answer(call, progress, workers)
        warn(answer.warnings())
        return kind(answer, call, self._files)

    def _answer(self, call: Call, progress: Progress, workers: Workers | None) -> _dmap.Answer:
        with Watch(progress) as watch:
            shares = None
            if workers is not None:
                job = Job(self, call.words, call.threads)
                shares = partial(gather, executor_of(workers), job, watch)
            return self._system.run(self._name, call.words, call.threads, watch, shares)

    def __copy__(self) -> Self:
        model = object.__new__(type(self))
        vars(model).update(vars(self))
        return model

    def __getstate__(self) -> tuple[Any, ...]:
        return self._name, self.source, self._is_built_in, self._files, self._given

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._name, source, self._is_built_in, self._files, given = state
        if self._is_built_in:
            self._system = _dmap.System.built_in(self._name)
        else:
            self._system = _dmap.System.read(self._name, source)
        self._given = ()
        self._give(given)

    def __eq__(self, other: object) -> bool:
        """Whether both have one name and one text, and were given the same values in turn."""
        return isinstance(other, Model) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def _identity(self) -> tuple[object, ...]:
        return self._name, self.source, self._given

    def __repr__(self) -> str:
        values = [f"{name}={value}" for name, value in self._system.parameters()]
        parts = [f"a map of {', '.join(self._system.own_variables())}", ", ".join(values)]
        return f"<Model {self._name!r}: {'; '.join(filter(None, parts))}>"


def load(model: str | os.PathLike[str]) -> Model:
    """A built-in model by its name (see `models`), or that of a .dmap or .ode file."""
    name, is_built_in = _found(model, [name for name, _ in _dmap.built_in_names()])
    system = _dmap.System.built_in(name) if is_built_in else _dmap.System.load(name)
    files = () if is_built_in else (Path(name).resolve(),)
    return object.__new__(Model)._adopt(system, name, is_built_in=is_built_in, files=files)


def models() -> Records:
    """The built-in models, each with its `name`, `title`, `doi`, `source` and more."""
    return Records(map(Record, _dmap.catalogue()["models"]))


def verify(
    claims: str | os.PathLike[str], *, threads: int | None = None, progress: Progress = None
) -> Result:
    """Checks the numbers and formulas that a paper prints. `passed` sums up the `claims`.

    Args:
        claims: A built-in paper (see `models`), or a .toml claims file.
        threads: As for a command of a `Model`.
        progress: Likewise.
    """
    name, is_built_in = _found(claims, [name for name, paper in _dmap.built_in_names() if paper])
    # The library takes a bare built-in name for the paper, and never for a file.
    path = name if is_built_in or name not in dict(_dmap.built_in_names()) else f"./{name}"
    with Watch(progress) as watch:
        answer, warnings, model = _dmap.verify(path, thread_count(threads), watch)
    warn([*warnings, *answer.warnings()])
    files = [None if is_built_in else Path(name), model]
    return Result(answer, None, [file.resolve() for file in files if file])


def _found(given: object, built_in: Collection[str]) -> tuple[str, bool]:
    """The name, and whether it is built in. A path object always names a file."""
    if not isinstance(given, str | os.PathLike):
        raise InputError(f"a built-in name or the name of a file is needed, not {given!r}")
    name = os.fsdecode(given)
    if isinstance(given, str) and name in built_in:
        return name, True
    # Unlike `Path.exists`, this is false for a name that is too long.
    if os.path.exists(name):  # noqa: PTH110
        return name, False
    advice = "`Model` reads equations" if "=" in name else suggestion(name, built_in)
    raise InputError(f"`{name}` is neither a file nor built in: {advice}")
