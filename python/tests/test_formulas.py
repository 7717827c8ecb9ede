"""Formulas in SymPy."""

import pickle

import pytest
import sympy

import dmap


def test_names_that_sympy_and_python_reserve_stay_symbols():
    model = dmap.Model("S' = lambda*S - beta*S*I/N + gamma*E + pi; I' = Gamma(I)*0.1; E' = E/2")
    lam, s, beta, i, n, gamma, e = sympy.symbols("lambda S beta I N gamma E")
    expected = lam * s - beta * s * i / n + gamma * e + sympy.pi
    assert sympy.sympify(model.equations["S"]) == expected
    assert model.equations["I"].to_sympy() == sympy.gamma(i) / 10
    declared = dmap.Model("params pi = 3; x' = pi*x")
    assert declared.equations["x"].to_sympy().free_symbols == set(sympy.symbols("pi x"))


@pytest.mark.parametrize(
    "text",
    [
        "-x^2 + 2^-x^2*3 - 1/x/4 - 1e-3",
        "if(x < 1/2 | x > 2 & not(x == 3), x, -x) + (x > 0)*2",
        "mod(-x, 0.4) + heav(x - 0.7) + ceil(x) + floor(x) + sign(x) + abs(-x) + min(x, 1)",
        "log10(x) + ln(x) + atan2(x, -1) + polygamma(1, x) + Gamma(x) + tanh(sqrt(x))",
    ],
)
def test_sympy_and_the_engine_agree(text):
    model = dmap.Model(f"x' = {text}")
    expected = model.orbit(start=[0.7], transient=0, steps=1).states[1, 0]
    for formula in (dmap.Formula(text), model.equations["x"]):
        value = formula.to_sympy().subs("x", sympy.Rational(7, 10))
        assert float(value) == pytest.approx(expected, rel=1e-12)


def test_a_past_value_is_one_symbol():
    formula = dmap.Model("x[n+1] = θ₀*x[n-1]").equations["x"].to_sympy()
    assert len(formula.free_symbols) == 2
    assert sympy.Symbol("x[-1]") in formula.free_symbols


@pytest.mark.parametrize("text", ["", "x +", "(x", "x y", "exit()", "x.real", "'x'", "sin(1, 2)"])
def test_other_text_is_refused(text):
    with pytest.raises(dmap.InputError, match="not expected"):
        dmap.Formula(text).to_sympy()


def test_theorems_hold_in_sympy():
    model = dmap.load("ahmed")
    theorems = pickle.loads(pickle.dumps(model.theorems()))
    state = [formula.to_sympy(substitute=True) for formula in theorems.points[-1].state]
    point = dict(zip(sympy.symbols("x y"), state, strict=True))
    for name, formula in model.equations.items():
        assert sympy.cancel((formula.to_sympy() - sympy.Symbol(name)).subs(point)) == 0
    assert theorems.region[0].to_sympy() == (sympy.Symbol("x") >= 0)


def test_derivatives_hold_in_sympy():
    model = dmap.Model("params r = 2; let s = r^2; x' = x*exp(s*(1 - x))")
    table, image = model.derive(), model.equations["x"].to_sympy(substitute=True)
    entry = table.jacobian[0][0].formula.to_sympy(substitute=True)
    assert sympy.expand(entry - image.diff("x")) == 0
