"""Keywords as the words of a command line, whose parser then checks them."""

import keyword
import numbers
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any, Protocol, SupportsFloat, TypeAlias

from ._errors import InputError, KeywordError, suggestion

Number: TypeAlias = SupportsFloat | str
"""A string is a constant of the model language, such as `"1/3"` or `"pi/4"`."""


class Named(Protocol):
    """A dictionary by name, or a `Record`."""

    def keys(self) -> Iterable[str]: ...
    def __getitem__(self, name: str, /) -> Any: ...


Values: TypeAlias = Named | str
State: TypeAlias = Named | Iterable[Number] | str
Ranges: TypeAlias = Mapping[str, Iterable[Number]] | str


def check_keywords(function: str, given: Iterable[str], known: Collection[str]) -> None:
    for name in given:
        if name not in known:
            raise KeywordError(f"`{function}` has no keyword `{name}`: {suggestion(name, known)}")


def unreserved(name: str) -> str:
    """`lambda_` stands for `lambda`, which Python reserves."""
    return name[:-1] if name.endswith("_") and keyword.iskeyword(name[:-1]) else name


def builtin(value: Any) -> Any:
    """NumPy's arrays and scalars as Python's."""
    return value.tolist() if hasattr(value, "tolist") and not hasattr(value, "keys") else value


def scalar(option: str, value: Any) -> str:
    """A word, or a number in digits that give back the same bits."""
    value = builtin(value)
    if isinstance(value, str):
        return value
    if not isinstance(value, bool):
        if isinstance(value, numbers.Rational):
            return str(value)
        if isinstance(value, complex):
            return f"{value.real!r}{value.imag:+}i" if value.imag else repr(value.real)
        try:
            return repr(float(value))
        except (TypeError, ValueError):
            pass
    raise InputError(f"`{option}` takes a number or a string here, not {value!r}")


def entries(value: Any) -> list[Any]:
    value = builtin(value)
    is_one = isinstance(value, str | bytes | Mapping) or not isinstance(value, Iterable)
    return [value] if is_one else list(value)


def joined(option: str, value: Any, between: str = ",") -> str:
    return between.join(scalar(option, entry) for entry in entries(value))


def named(option: str, value: Any, example: str, each: Callable[[str, Any], str]) -> list[str]:
    """`name=…` for each item of a dictionary. Strings are taken to be in that form."""
    if hasattr(value, "keys"):
        return [f"{name}={each(option, item)}" for name, item in dict(value).items()]
    if all(isinstance(entry, str) for entry in entries(value)):
        return entries(value)
    raise InputError(f"`{option}` takes a dictionary such as {example}, not {value!r}")


def interval(option: str, value: Any) -> str:
    if isinstance(value, str):
        return value
    if len(ends := entries(value)) != 2:
        raise InputError(f"a range in `{option}` has two ends, as in (0, 1), not {value!r}")
    return joined(option, ends, "..")


def values(option: str, value: Any) -> list[str]:
    return named(option, value, '{"a": 1.4}', scalar)


def ranges(option: str, value: Any) -> list[str]:
    return named(option, value, '{"a": (0, 1)}', interval)


def state(option: str, value: Any, variables: Sequence[Sequence[str]]) -> list[str]:
    """A state by names, or in the order of one of the lists of `variables`."""
    if isinstance(value, str) or hasattr(value, "keys"):
        return values(option, value)
    given = entries(value)
    for names in variables:
        if len(names) == len(given):
            return values(option, dict(zip(names, given, strict=True)))
    listed = ", ".join(variables[0])
    raise InputError(f"`{option}` takes a value for each of {listed}, not {len(given)}")


def arguments(option: str, value: Any, variables: Sequence[Sequence[str]]) -> list[str]:
    """The argument of each use of the flag."""
    match option:
        case "set":
            return values(option, value)
        case "vary" | "box" | "range":
            return ranges(option, value)
        case "start" | "from_" | "at":
            return state(option, value, variables)
        case "target":
            return [",".join(state(option, value, variables))]
        case "label":
            return named(option, value, '{"N": "Hosts"}', scalar)
        case "points":
            return [joined(option, value, "x")]
        case "size":
            return [value if isinstance(value, str) else joined(option, value, "x") + "in"]
        case "basis":
            return [";".join(joined(option, row) for row in entries(value))]
        case "normal_form":
            return [scalar(option, kind).replace("_", "-") for kind in entries(value)]
        case "invaders" | "show":
            return [scalar(option, name) for name in entries(value)]
        case "gains" | "poles":
            return [joined(option, value)]
    return [scalar(option, value)]


def words(options: Mapping[str, Any], variables: Sequence[Sequence[str]] = ()) -> list[str]:
    """`None` and `False` leave a flag out, and `True` gives it alone."""
    result = []
    for option, value in options.items():
        flag = "--from" if option in ("start", "from_") else "--" + option.replace("_", "-")
        value = builtin(value)
        if value is True:
            result.append(flag)
        elif value is not None and value is not False:
            result += [f"{flag}={each}" for each in arguments(option, value, variables)]
    return result


def thread_count(threads: Any) -> int | None:
    threads = builtin(threads)
    if threads is None or (type(threads) is int and 1 <= threads <= 1024):
        return threads
    raise InputError(f"`threads` is a whole number from 1 to 1024, not {threads!r}")
