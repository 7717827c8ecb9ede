"""Reading models, giving them values, and bad input."""

import pickle
import warnings
from fractions import Fraction

import numpy as np
import pytest

import dmap


def test_values_make_a_new_model_and_keep_their_bits():
    model = dmap.Model("params lambda = 2, b; x' = lambda*x*(1 - x) + b")
    changed = model.set({"b": Fraction(1, 3)}, lambda_=np.float64(0.1) + 0.2)
    assert model.parameters == {"lambda": 2, "b": None}
    assert changed.parameters == {"lambda": 0.1 + 0.2, "b": 1 / 3}


def test_a_result_gives_values_for_another_command(logistic):
    flip = logistic.bifurcations({"r": (2.9, 3.1)}, points=10, start=[0.6]).bifurcations[0]
    orbit = logistic.set(flip.parameters).start(flip.state).orbit(transient=0, steps=10)
    assert orbit.parameters.r == pytest.approx(3)
    assert orbit.states[0] == flip.state


def test_the_start_of_a_model_fills_in_for_at(henon):
    assert henon.start(y=5).derive(at={"x": 1}, order=1).state.tolist() == [1, 5]


def test_past_values():
    model = dmap.Model("x[n+1] = x[n]/2 + x[n-1]/4")
    assert model.variables == ["x", "x[-1]"]
    for start, expected in [([1], [1, 1]), ([1, 2], [1, 2])]:
        assert model.orbit(start=start, transient=0, steps=5).states[0].tolist() == expected


def test_a_pickled_model_needs_no_file(tmp_path):
    file = tmp_path / "map.ode"
    file.write_text("par r=3.2\nx(t+1)=r*X*(1-x)\n", encoding="utf-16")
    model = dmap.load(file).set(r="5/2").start(x=0.3).box(x=(0.1, 1))
    pickled = pickle.dumps(model)
    file.unlink()
    assert pickle.loads(pickled) == model != model.set(r=2)
    assert pickle.loads(pickled).fixed() == model.fixed()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda _: dmap.Model("x' = 2x"), r"1 \| x' = 2x\n.*\^"),
        (lambda _: dmap.Model("x' = --y z"), "--y z"),
        (lambda _: dmap.Model(3), "takes text"),
        (lambda _: dmap.load("henno"), "did you mean `henon`"),
        (lambda _: dmap.load("x' = x" * 999), "`Model` reads equations"),
        (lambda _: dmap.verify("henon"), "neither a file nor built in"),
        (lambda _: dmap.Model("x' = r*x").fixed(), r"\(`\.set\(r=…\)`\)"),
        (lambda m: m.set(c=1), "`c`"),
        (lambda m: m.set(a=float("nan")), "nan"),
        (lambda m: m.set(a=None), "takes a number"),
        (lambda m: m.set(True), "takes a dictionary"),
        (lambda m: m.start([1, 2, 3]), "each of x, y"),
        (lambda m: m.box(x=1), "two ends"),
        (lambda m: m.fixed(thread=1), "did you mean `threads`"),
        (lambda m: m.fixed(threads=0), "from 1 to 1024"),
        (lambda m: m.fixed(progress="yes"), "`progress`"),
        (lambda m: m.fixed(period=-1), "for 'period':"),
        (lambda m: m.fixed(budget=2, no_proofs=True), "'budget' cannot be used with 'no_proofs'"),
        (lambda m: m.orbit(start=[0, 0], from_=[0, 0]), "give either"),
        (lambda m: m.chart({"a": (0, 1)}), r"2 of `NAME: \(a, b\)` in `vary`, not 1"),
        (lambda m: m.sweep({}), "not provided:\n  `vary`$"),
        (lambda m: m.sweep(("a", 0, 1)), "takes a dictionary"),
        (lambda m: m.sweep({"a": (0, 1)}, executor=4), "Executor"),
        (lambda m: m.basins(stable_sets=99), "for 'stable_sets':"),
        (lambda m: m.control(method="ogy"), "`input=PARAMETER`"),
    ],
)
def test_bad_input(henon, call, message):
    with pytest.raises(dmap.InputError, match=message) as caught:
        call(henon)
    assert isinstance(pickle.loads(pickle.dumps(caught.value)), ValueError)


def test_warnings_point_at_the_caller():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        dmap.Model("params unused = 1; x' = x/2")
        orbit = dmap.Model("x' = 4*x*(1 - x); init x = 0.75").orbit(steps=50)
    assert "unused" in str(caught[0].message)
    assert len(caught) == 1 + len(orbit.warnings) > 1
    assert {(warning.category, warning.filename) for warning in caught} == {
        (dmap.DmapWarning, __file__)
    }
