"""The model language as SymPy's objects. SymPy's own parser would evaluate the text as Python."""

import operator
import re
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import sympy

from ._errors import InputError
from ._formulas import Scope

NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
# A past value such as x[-1] is one name.
NAME = r"[^\W\d][^\s()\[\],+\-*/^<>=!&|'\".;:]*(?:\[-[0-9]+\])?"
TOKEN = re.compile(rf"{NUMBER}|{NAME}|\*\*|[<>=!]=|\S")


def is_condition(value: Any) -> bool:
    return not isinstance(value, sympy.Expr)


def number(value: Any) -> Any:
    """A condition counts as 1 or 0."""
    return sympy.Piecewise((1, value), (0, True)) if is_condition(value) else value


def truth(value: Any) -> Any:
    return value if is_condition(value) else sympy.Ne(value, 0)


# For each operator: how tightly it binds, what it does, and what its operands are taken as.
SIGN, POWER = 6, 7
OPERATORS: dict[str, tuple[int, Callable[..., Any], Callable[[Any], Any]]] = {
    "|": (1, sympy.Or, truth),
    "&": (2, sympy.And, truth),
    "<": (3, sympy.Lt, number),
    "<=": (3, sympy.Le, number),
    ">": (3, sympy.Gt, number),
    ">=": (3, sympy.Ge, number),
    "==": (3, sympy.Eq, number),
    "!=": (3, sympy.Ne, number),
    "+": (4, operator.add, number),
    "-": (4, operator.sub, number),
    "*": (5, operator.mul, number),
    "/": (5, operator.truediv, number),
    "^": (POWER, operator.pow, number),
    "**": (POWER, operator.pow, number),
}

SAME = "exp ln log sqrt sin cos tan asin acos atan atan2 sinh cosh tanh gamma polygamma sign floor"
FUNCTIONS: dict[str, Callable[..., Any]] = {
    **{name: getattr(sympy, name) for name in SAME.split()},
    "Gamma": sympy.gamma,
    "abs": sympy.Abs,
    "ceil": sympy.ceiling,
    "heav": lambda x: sympy.Heaviside(x, 1),
    "log10": lambda x: sympy.log(x, 10),
    "max": sympy.Max,
    "min": sympy.Min,
    "mod": sympy.Mod,
}


class Reader:
    """Reads one formula by precedence climbing. `known` holds the definitions read so far."""

    def __init__(self, text: str, scope: Scope, substitute: bool, known: dict[str, Any]) -> None:
        self.text, self.scope, self.substitute, self.known = text, scope, substitute, known
        self.tokens: list[str] = ["", *reversed(TOKEN.findall(text))]

    def whole(self) -> Any:
        value = self.expression()
        self.expect("")
        return value

    def expression(self, least: int = 0) -> Any:
        left = self.operand()
        while (entry := OPERATORS.get(self.tokens[-1])) and entry[0] >= least:
            self.tokens.pop()
            binding, apply, taken = entry
            right = self.expression(binding if binding == POWER else binding + 1)
            left = apply(taken(left), taken(right))
        return left

    def operand(self) -> Any:
        token = self.tokens.pop()
        if token in ("-", "+"):
            value = number(self.expression(SIGN))
            return -value if token == "-" else value
        if token in ("(", "["):
            value = self.expression()
            self.expect(")" if token == "(" else "]")
            return value
        if re.fullmatch(NUMBER, token):
            return sympy.Rational(*Fraction(token).as_integer_ratio())
        if not re.fullmatch(NAME, token):
            raise self.unexpected(token)
        return self.call(token) if self.tokens[-1] == "(" else self.name(token)

    def call(self, function: str) -> Any:
        arguments: list[Any] = []
        while not arguments or self.tokens[-1] == ",":
            self.tokens.pop()
            arguments.append(self.expression())
        self.expect(")")
        match function, arguments:
            case "if", [condition, then, otherwise]:
                return sympy.Piecewise((number(then), truth(condition)), (number(otherwise), True))
            case "not", [condition]:
                return sympy.Not(truth(condition))
        try:
            return FUNCTIONS[function](*map(number, arguments))
        except (KeyError, TypeError):
            raise self.unexpected(f"{function}(…)") from None

    def name(self, name: str) -> Any:
        if name in ("pi", "π") and not self.scope.declared & {"pi", "π"}:
            return sympy.pi
        if name not in self.known:
            # Within its own definition a name stays a symbol.
            self.known[name] = sympy.Symbol(name)
            if self.substitute and (text := self.scope.definitions.get(name)):
                self.known[name] = Reader(text, self.scope, True, self.known).whole()
        return self.known[name]

    def expect(self, token: str) -> None:
        if (found := self.tokens.pop()) != token:
            raise self.unexpected(found)

    def unexpected(self, token: str) -> InputError:
        found = f"`{token}`" if token else "the end"
        return InputError(f"{found} is not expected in the formula `{self.text}`")
