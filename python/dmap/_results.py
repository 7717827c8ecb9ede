"""What the commands give."""

from __future__ import annotations

import io
import json
import os
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, TypedDict, Unpack

from . import _dmap, _files, _notebook
from ._errors import InputError
from ._formulas import Scope
from ._progress import Watch
from ._records import Record, from_buffer
from ._words import Ranges, check_keywords, words

if TYPE_CHECKING:
    import numpy as np
    import pandas
    from numpy.typing import NDArray

    from ._model import Model


class Picture(TypedDict, total=False):
    """The options that fit a picture to a journal. `Result.save` describes them."""

    size: str | float | tuple[float, float] | None
    dpi: int | None
    show: str | Sequence[str] | None
    range: Ranges | None
    label: Mapping[str, str] | None
    no_marks: bool
    no_legend: bool


@dataclass(frozen=True)
class Call:
    """A command that can be run again."""

    model: Model
    words: Sequence[str]
    threads: int | None


class Result(Record):
    """The answer of a command, whose attributes are the fields of the command's JSON.

    `print` gives the command's summary, and a notebook shows its tables and its figure. A pickled
    result keeps its data, and runs its command again only to be drawn or typeset.
    """

    _ARRAYS: ClassVar[tuple[str, ...]] = ()

    def __init__(self, answer: _dmap.Answer, call: Call | None, inputs: Sequence[Path]) -> None:
        super().__init__({})
        self._live: _dmap.Answer | None = answer
        self._call = call
        self._inputs = inputs
        self._keys = answer.keys()
        # What a pickle has brought: compressed files by their format, and the arrays.
        self._written: dict[str, bytes] = {}
        self._arrays: dict[str, NDArray[Any]] = {}

    def keys(self) -> list[str]:
        """The keys, in the order of the JSON."""
        return list(self._keys)

    @cached_property
    def notes(self) -> list[str]:
        """The defaults that the result depends on, such as a box that nobody gave."""
        return self._answer().notes()

    def to_frame(self) -> pandas.DataFrame:
        """The table of the command's CSV, in full precision. It needs pandas."""
        import pandas

        # From 3.1 on pandas reads every number exactly, and warns of the option.
        version = tuple(map(int, pandas.__version__.split(".")[:2]))
        exact = {"float_precision": "round_trip"} if version < (3, 1) else {}
        return pandas.read_csv(
            io.BytesIO(self._render("csv")),
            **exact,
            keep_default_na=False,
            na_values=["", "nan"],
            skipinitialspace=True,
            low_memory=False,
        )

    def to_latex(self) -> str:
        """The summary as a LaTeX document."""
        return self._render("latex").decode()

    def to_markdown(self) -> str:
        """The summary in Markdown."""
        return self._render("markdown").decode()

    def save(
        self, path: str | os.PathLike[str], *, format: str | None = None, **picture: Unpack[Picture]
    ) -> None:
        """Writes a file, whole or not at all, and never over a model or claims file.

        Args:
            path: Its extension gives the format: .txt, .json, .csv, .md or .tex, and for a result
                with a picture .pdf, .svg, .png or .html. The .tex of `analyze` gets its figures
                as PDF files beside it.
            format: One of those, for a name that does not say.
            size: `"3.4x2.6in"` (also cm, mm) or a width alone; numbers are inches.
            dpi: Pixels to the inch, of a PNG file and of clouds of points (300).
            show: The variables, or sums of them, to show: `["N", "N+P"]`.
            range: The ranges of axes: `{"P": (0, 5)}`.
            label: The labels of axes: `{"N": "Hosts"}`.
            no_marks: Leave out the markers and labels of special points.
            no_legend: Leave out the legend.
        """
        check_keywords("save", picture, ["format", *Picture.__annotations__])
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"`save` takes the name of a file, not {path!r}")
        path = Path(path)
        file = _files.destination(path, self._inputs)
        kind = str(format or path.suffix[1:]).lower()
        is_medium, has_picture = _dmap.is_medium(kind), isinstance(self, Illustrated)
        if is_medium is None or (is_medium and not has_picture):
            why = "this result has no picture or page; " if is_medium else ""
            pictures = ".pdf, .svg, .png, .html, " if has_picture else ""
            advice = f"the formats are {pictures}.txt, .json, .csv, .md and .tex"
            raise _files.refusal(path, why + advice)
        content, plates = self._documents(kind, words(picture), file.stem)
        figures = [
            (_files.destination(file.with_name(name), self._inputs), pdf) for name, pdf in plates
        ]
        for target, data in [*figures, (file, content)]:
            _files.replace(target, data)

    def _answer(self) -> _dmap.Answer:
        if self._live is None:
            if self._call is None:
                raise InputError("this result has no picture or page")
            self._live = self._call.model._answer(self._call, None, None)
        return self._live

    def _raw(self, key: str) -> Any:
        if key in self._data:
            return self._data[key]
        if key not in self._keys:
            raise KeyError(key)
        return self._answer().field(key)

    def _array(self, name: str) -> NDArray[Any]:
        if name not in self._arrays:
            self._arrays[name] = from_buffer(*self._answer().array(name))
        return self._arrays[name]

    def _documents(
        self, kind: str, picture: Sequence[str], stem: str | None
    ) -> tuple[bytes, list[tuple[str, bytes]]]:
        kind = {"txt": "text", "md": "markdown", "tex": "latex"}.get(kind, kind)
        if self._live is None and not picture:
            if kind in self._written:
                return zlib.decompress(self._written[kind]), []
            if kind == "json":
                return (json.dumps(self.to_dict(), ensure_ascii=False) + "\n").encode(), []
        answer = self._answer()
        with Watch(None) as watch:
            return answer.render(kind, picture, stem, watch)

    def _render(self, kind: str, picture: Sequence[str] = ()) -> bytes:
        return self._documents(kind, picture, None)[0]

    def __getstate__(self) -> dict[str, Any]:
        kept = ["text", "csv"] if self._call else ["text", "csv", "markdown", "latex"]
        return {
            **vars(self),
            "_live": None,
            "_converted": {},
            "_data": {key: self._raw(key) for key in self._keys},
            "_arrays": {name: self._array(name) for name in self._ARRAYS},
            "_written": {kind: zlib.compress(self._render(kind), 1) for kind in kept},
            "notes": self.notes,
        }

    def __repr__(self) -> str:
        return self._render("text").decode().rstrip("\n")

    def _repr_html_(self) -> str | None:
        return _notebook.summary(self.to_markdown())


class Typeset(Result):
    """The answer of `theorems` or `derive`. Its formulas are `Formula` strings."""

    def _scope_of(self, key: str) -> Scope | None:
        if self._call is None:
            return None
        scope = self._call.model._scope
        named = list(self._raw("definitions")) if "definitions" in self._keys else []
        # The steps to the two normal forms share names, so each sees only its own.
        for table in {"coefficients", key} & {"coefficients", "flip", "neimark_sacker"}:
            named += self._raw(table).values() if table in self._keys else []
        own = {entry["name"]: entry["formula"] for entry in named if entry["formula"]}
        return Scope(scope.declared, {**scope.definitions, **own})

    def _repr_html_(self) -> None:
        """A notebook would prefer HTML, and only Markdown has the mathematics."""

    def _repr_markdown_(self) -> str:
        return self.to_markdown()


@dataclass(frozen=True, repr=False)
class Figure:
    """A picture that a notebook shows: the bytes of a PNG file, and its pixels to the inch."""

    png: bytes
    dpi: int

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        return self.png, {"width": _notebook.width(self.png, self.dpi)}


class Illustrated(Result):
    """An answer that has a picture."""

    def figure(self, **picture: Unpack[Picture]) -> Figure:
        """The picture alone, for a notebook, with the options of `save`."""
        check_keywords("figure", picture, Picture.__annotations__)
        dpi = picture.get("dpi") or _notebook.DPI
        return Figure(self._render("png", words({**picture, "dpi": dpi})), int(dpi))

    def _repr_html_(self) -> str:
        return f"{_notebook.summary(self.to_markdown())}\n{_notebook.image(self.figure().png)}"


class Orbit(Illustrated):
    """One orbit, with its `status`, `period` and `lyapunov` exponents."""

    _ARRAYS = ("states",)

    @property
    def states(self) -> NDArray[np.float64]:
        """Steps × variables, from the end of the transient on."""
        return self._array("states")


class Ensemble(Illustrated):
    """Many orbits, with an entry in each array for each."""

    @property
    def status(self) -> NDArray[np.str_]:
        """fixed, periodic, quasiperiodic, chaotic, diverged, undefined or undecided."""
        return self._array("status")

    @property
    def unstable(self) -> NDArray[np.bool_]:
        """Whether the orbit sits exactly on a fixed point or cycle that nearby orbits leave."""
        return self._array("unstable")


class Sweep(Ensemble):
    """An orbit at each value of a parameter."""

    _ARRAYS = ("values", "status", "unstable", "period", "lyapunov", "rotation_number", "states")

    @property
    def values(self) -> NDArray[np.float64]:
        """The values of the parameter, ascending."""
        return self._array("values")

    @property
    def period(self) -> NDArray[np.int64]:
        """The least period, or 0 where there is none."""
        return self._array("period")

    @property
    def lyapunov(self) -> NDArray[np.float64]:
        """Points × exponents, the largest first; NaN where the orbit was lost."""
        return self._array("lyapunov")

    @property
    def rotation_number(self) -> NDArray[np.float64]:
        """The mean turns in a step of a variable that wraps by `mod`, or NaN."""
        return self._array("rotation_number")

    @property
    def states(self) -> NDArray[np.float64]:
        """Points × kept steps × variables; NaN where the orbit was lost."""
        return self._array("states")


class Chart(Ensemble):
    """A plane of two parameters. Rows go with `y.values`, and columns with `x.values`."""

    _ARRAYS = ("status", "unstable", "period", "lyapunov")

    @property
    def period(self) -> NDArray[np.int64]:
        """The least period, or 0 where there is none."""
        return self._array("period")

    @property
    def lyapunov(self) -> NDArray[np.float64]:
        """The largest exponent; NaN where the orbit was lost."""
        return self._array("lyapunov")


class Basins(Ensemble):
    """A grid of starts. Rows go with `y.values`, if there is a y, and columns with `x.values`."""

    _ARRAYS = ("status", "unstable", "attractor")

    @property
    def attractor(self) -> NDArray[np.int64]:
        """The index in `attractors`, or -1 where the orbit reaches none."""
        return self._array("attractor")
