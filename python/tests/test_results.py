"""Attributes, arrays, tables and what a notebook shows."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import dmap

SHORT = {"transient": 200, "steps": 200}


def test_records():
    found = dmap.Model("params r = 2; x' = r*x*(1 - y); y' = x").set(r=1.9).fixed()
    point = max(found.points, key=lambda point: point.state[0])
    assert_allclose(point.state, [9 / 19, 9 / 19])
    assert_allclose(np.sort(point.multipliers), np.sort(np.roots([1, -1, 0.9])))
    assert found.points.state.shape == (2, 2)
    assert sorted(found.points.stability) == ["saddle", "sink"]
    assert dict(found.parameters) == {"r": 1.9}
    assert "stability" in dir(point)
    assert "No `box` in the model or the call" in found.notes[0]
    assert "--" not in found.to_markdown().replace("---", "")
    with pytest.raises(AttributeError, match="did you mean `state`"):
        _ = point.states


def test_the_arrays_of_a_sweep(henon):
    sweep = henon.sweep({"a": (0.2, 2.2)}, points=6, exponents=2, keep=3, **SHORT)
    assert_array_equal(sweep.values, sweep.points.value)
    assert_array_equal(sweep.lyapunov, sweep.points.lyapunov)
    assert sweep.lyapunov[0].sum() == pytest.approx(np.log(0.3))
    assert sweep.status.tolist() == sweep.points.status
    assert sweep.period[[0, 1, -1]].tolist() == [1, 2, 0]
    assert sweep.states.shape == (6, 3, 2)
    assert_array_equal(sweep.states[1], sweep.points[1].states)
    assert np.isnan(sweep.states[-1]).all()
    assert sweep.regimes[0].from_ == 0.2
    restored = pickle.loads(pickle.dumps(sweep))
    assert_array_equal(restored.states, sweep.states)
    assert restored._live is None
    assert restored.figure(dpi=30) == sweep.figure(dpi=30)


def test_the_arrays_of_grids(henon):
    chart = henon.chart({"a": (0, 2), "b": (0, 0.4)}, points=(4, 3), **SHORT)
    assert (len(chart.y.values), len(chart.x.values)) == chart.period.shape == (3, 4)
    assert_array_equal(chart.lyapunov.ravel(), chart.cells.lyapunov)
    assert_array_equal(chart.lyapunov.ravel(), chart.to_frame()["lyapunov"])
    basins = henon.set(a=0.2).basins({"x": (-9, 9), "y": (-1, 1)}, points=(5, 2), **SHORT)
    assert basins.attractor.shape == (2, 5)
    assert_array_equal(basins.attractor, np.where(basins.status == "diverged", -1, 0))


def test_the_states_of_an_orbit(henon):
    orbit = henon.orbit(steps=100)
    x, y = orbit.states.T
    assert_allclose(y[1:], 0.3 * x[:-1])
    assert_array_equal(orbit.states, orbit["states"])
    assert henon.orbit(steps=100, keep=0).states.shape == (0, 2)


def test_a_notebook_gets_tables_figures_and_mathematics(logistic):
    html = dmap.Model(logistic.source, name="<b>a_1|</b>").fixed()._repr_html_()
    assert "<td>source</td>" in html
    assert "data:image/png" in html
    assert "&lt;b>a_1|" in html
    theorems = logistic.theorems()
    assert theorems._repr_html_() is None
    assert r"\frac" in theorems._repr_markdown_()
