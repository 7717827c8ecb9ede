"""Each method against its command."""

import inspect
import json
import pickle
import re
import shlex

import pytest

import dmap
from dmap._commands import Shared
from dmap._results import Picture

SHORT = {"transient": 50, "steps": 100}
LENGTH = "--transient 50 --steps 100"
CASES = {
    f"analyze logistic --vary r=2.8..3.2 --points 5 --no-proofs {LENGTH}": {
        "vary": {"r": (2.8, 3.2)},
        "points": 5,
        "no_proofs": True,
        **SHORT,
    },
    "fixed henon --period 2 --set a=1/2 --box x=-3..3": {
        "period": 2,
        "set": {"a": "1/2"},
        "box": {"x": (-3, 3)},
    },
    "bifurcations logistic --vary r=2.8..3.2 --from x=0.6 --points 10": {
        "vary": "r=2.8..3.2",
        "from_": [0.6],
        "points": 10,
    },
    "curves henon --vary a=0.2..0.6 --vary b=0.2..0.4 --from x=0.9,y=0.3 --points 10 --no-proofs": {
        "vary": {"a": (0.2, 0.6), "b": (0.2, 0.4)},
        "start": {"x": 0.9, "y": 0.3},
        "points": 10,
        "no_proofs": True,
    },
    "circles delayed-logistic --set r=2.01 --budget 0.01": {"set": {"r": 2.01}, "budget": 0.01},
    "theorems henon --wrt a": {"wrt": "a"},
    "derive henon --wrt a --at x=1e-5,y=-2 --normal-form flip --basis 1,b;-1,2": {
        "wrt": "a",
        "at": (1e-5, -2),
        "normal_form": "flip",
        "basis": [[1, "b"], [-1, 2]],
    },
    "orbit henon --set a=3 --steps 1e2": {"set": {"a": 3}, "steps": 1e2},
    f"sweep logistic --vary r=3..4.5 --points 7 --carry up {LENGTH}": {
        "vary": {"r": (3, 4.5)},
        "points": 7,
        "carry": "up",
        **SHORT,
    },
    f"chart henon --vary a=0..2,b=0..0.4 --points 4x3 --no-early-stop {LENGTH}": {
        "vary": {"a": (0, 2), "b": (0, 0.4)},
        "points": (4, 3),
        "no_early_stop": True,
        **SHORT,
    },
    f"basins logistic --vary x=-1..2 --points 9 {LENGTH}": {
        "vary": {"x": (-1, 2)},
        "points": 9,
        **SHORT,
    },
    "manifolds henon --length 0.5 --only unstable --section x=0.7": {
        "length": 0.5,
        "only": "unstable",
        "section": "x=0.7",
    },
    "tangencies henon --vary a=1.1..1.2 --length 0.1": {"vary": {"a": (1.1, 1.2)}, "length": 0.1},
    "control henon --poles=-0.2+0.1i,-0.2-0.1i --target x=0.6,y=0.2 --steps 50": {
        "poles": [-0.2 + 0.1j, -0.2 - 0.1j],
        "target": [0.6, 0.2],
        "steps": 50,
    },
}


@pytest.mark.parametrize("line", CASES, ids=lambda line: line.split()[0])
def test_a_result_has_the_json_of_its_command_and_pickles(command, line):
    name, model, *_ = words = shlex.split(line)
    result = getattr(dmap.load(model), name)(**CASES[line])
    expected = json.loads(command(*words, "--format", "json"))
    # As text, so that the order of keys and 1 against 1.0 count.
    assert json.dumps(result.to_dict()) == json.dumps(expected)
    restored = pickle.loads(pickle.dumps(result))
    assert restored.to_dict() == expected
    assert str(restored) == str(result)
    assert restored.to_frame().equals(result.to_frame())
    assert all(restored[key] is getattr(restored, key) for key in set(expected) - {"states"})
    assert restored._live is None


def test_verify_and_models(command):
    verdicts = dmap.verify("ahmed")
    assert verdicts.passed
    assert verdicts.to_dict() == json.loads(command("verify", "ahmed", "--format", "json"))
    assert pickle.loads(pickle.dumps(verdicts)).to_latex() == verdicts.to_latex()
    listed = json.loads(command("models", "--format", "json"))["models"]
    assert [model.to_dict() for model in dmap.models()] == listed


def test_every_command_and_flag_is_covered(command):
    names = set(re.findall(r"^  ([a-z]+)  ", command("--help"), re.MULTILINE))
    names -= {"completions", "help", "models", "verify"}
    assert names == {line.split()[0] for line in CASES}
    for name in names:
        flags = re.findall(r"^ {2,6}(?:-\w, )?--([a-z-]+)", command(name, "--help"), re.MULTILINE)
        flags = {flag.replace("-", "_") for flag in flags}
        method = getattr(dmap.Model, name)
        own = set(inspect.signature(method).parameters) - {"self"}
        assert all(f"{keyword}: " in method.__doc__ for keyword in own)
        elsewhere = {*Shared.__annotations__, *Picture.__annotations__}
        elsewhere |= {"from", "format", "output", "help"}
        assert own - {"shared", "executor", "color"} == flags - elsewhere, name
