"""Formulas in the model language."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Self


@dataclass(frozen=True)
class Scope:
    """The names that a model declares, and the formulas that some names stand for."""

    declared: frozenset[str] = frozenset()
    definitions: Mapping[str, str] = field(default_factory=dict)


class Formula(str):
    """A formula in the model language: a string that also converts to SymPy."""

    _scope: Scope

    def __new__(cls, text: str, scope: Scope | None = None) -> Self:
        formula = super().__new__(cls, text)
        formula._scope = scope or Scope()
        return formula

    def to_sympy(self, *, substitute: bool = False) -> Any:
        """The SymPy expression, with exact numbers.

        Each name becomes a plain `Symbol`, also `E`, `I`, `S`, `N`, `gamma` and `lambda`. With
        `substitute`, the model's `let`s and the result's definitions are written out.
        """
        from ._sympy import Reader

        return Reader(self, self._scope, substitute, {}).whole()

    def _sympy_(self) -> Any:
        """`sympy.sympify` calls this, where it would evaluate a plain string."""
        return self.to_sympy()
