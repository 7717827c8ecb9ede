"""The data of a command's JSON as objects with attributes, and lists of numbers as arrays.

NumPy is imported where it is first needed, so that the `dmap` command starts without it.
"""

from __future__ import annotations

import math
import reprlib
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from ._errors import suggestion
from ._formulas import Formula, Scope
from ._words import unreserved

if TYPE_CHECKING:
    from numpy.typing import NDArray

FORMULA_KEYS = {
    *("assumptions", "coefficient", "coefficients", "equation", "equations", "exists", "formula"),
    *("jacobian", "multipliers", "new_infections", "nonzero", "region", "reproduction_number"),
    *("stable", "state", "step", "transitions", "when"),
}


class Record:
    """An object of the JSON, whose keys are attributes: `point.state` or `point["state"]`.

    Lists of numbers are NumPy arrays, and multipliers are complex. A key that Python reserves takes
    an underscore, as in `regime.from_`.
    """

    def __init__(self, data: dict[str, Any], scope: Scope | None = None) -> None:
        self._data = data
        self._scope = scope
        self._converted: dict[str, Any] = {}

    def _raw(self, key: str) -> Any:
        return self._data[key]

    def _scope_of(self, key: str) -> Scope | None:
        return self._scope

    def keys(self) -> list[str]:
        """The keys, in the order of the JSON."""
        return list(self._data)

    def to_dict(self) -> dict[str, Any]:
        """Exactly the JSON: lists for arrays, and `"inf"`, `"-inf"` or `"nan"` where not finite."""
        return {key: plain(self._raw(key)) for key in self.keys()}

    def __getitem__(self, key: str) -> Any:
        if key not in self._converted:
            self._converted[key] = converted(key, self._raw(key), self._scope_of(key))
        return self._converted[key]

    def __getattr__(self, name: str) -> Any:
        # Pickle and IPython probe for such names, perhaps before there is any data.
        if name.startswith("_"):
            raise AttributeError(name)
        if (key := unreserved(name)) not in self.keys():
            raise AttributeError(f"no field `{name}`: {suggestion(name, self.keys())}")
        return self[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self.keys())

    def __len__(self) -> int:
        return len(self.keys())

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.keys()]

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Record):
            other = other.to_dict()
        return self.to_dict() == other if isinstance(other, dict) else NotImplemented

    def __repr__(self) -> str:
        short = reprlib.Repr()
        short.maxlevel, short.maxdict, short.maxstring = 2, 16, 80
        fields = (f"{key}={short.repr(self._raw(key))}" for key in self.keys())
        return f"Record({', '.join(fields)})"


class Records(list[Record]):
    """A list of records. An attribute is that field of them all: `branch.points.value`."""

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        column = [getattr(record, name) for record in self]
        return column if (array := numeric(column)) is None else array


def converted(key: str, value: Any, scope: Scope | None) -> Any:
    """Strings are formulas only where there is a `scope`."""
    if isinstance(value, dict):
        return Record(value, scope)
    if isinstance(value, str):
        return Formula(value, scope) if scope and key in FORMULA_KEYS else value
    if not isinstance(value, list | tuple):
        return value
    if all(isinstance(entry, dict) for entry in value):
        return Records(Record(entry, scope) for entry in value)
    if (array := numeric(value)) is None:
        return [converted(key, entry, scope) for entry in value]
    return array.view("complex128")[..., 0] if key.endswith("multipliers") else array


def numeric(entries: Sequence[Any]) -> NDArray[Any] | None:
    """The array, if all are numbers, or lists of them of one shape."""
    import numpy as np

    first: Any = entries
    while isinstance(first, list | tuple) and first:
        first = first[0]
    if not isinstance(first, int | float | np.ndarray):
        return None
    try:
        array = np.array(entries)
    except ValueError:
        return None
    return array if array.dtype.kind in "bifc" else None


def from_buffer(kind: str, shape: list[int], buffer: bytearray, words: list[str]) -> NDArray[Any]:
    import numpy as np

    array: NDArray[Any] = np.frombuffer(buffer, kind).reshape(shape)
    return np.array(words)[array] if words else array


def plain(value: Any) -> Any:
    if isinstance(value, float):
        return value if math.isfinite(value) else str(value)
    if isinstance(value, dict):
        return {key: plain(entry) for key, entry in value.items()}
    return [plain(entry) for entry in value] if isinstance(value, list | tuple) else value
