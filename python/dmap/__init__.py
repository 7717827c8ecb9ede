"""Fixed points, bifurcations, normal forms and chaos of discrete-time maps.

>>> import dmap
>>> model = dmap.Model("params r = 2.5; x' = r*x*(1 - x); box x = 0..1")
>>> model.set(r=2).fixed().points[-1].state
array([0.5])

A `Model` has a method for each command of `dmap`, with the command's flags as keywords.
"""

from ._dmap import VERSION
from ._errors import ComputationError, DmapWarning, InputError
from ._formulas import Formula
from ._model import Model, load, models, verify
from ._records import Record, Records
from ._results import Basins, Chart, Figure, Illustrated, Orbit, Result, Sweep, Typeset

__version__ = VERSION
__all__ = [
    "Basins",
    "Chart",
    "ComputationError",
    "DmapWarning",
    "Figure",
    "Formula",
    "Illustrated",
    "InputError",
    "Model",
    "Orbit",
    "Record",
    "Records",
    "Result",
    "Sweep",
    "Typeset",
    "load",
    "models",
    "verify",
]
