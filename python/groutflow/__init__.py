"""groutflow computes how far grout spreads in a fracture, and at what pressure.

    >>> import groutflow
    >>> result = groutflow.run(groutflow.CASES / "field" / "nanjing-t2.yaml")
    >>> round(result.summary["radius"], 2)
    2.29

Each function does what the command of its name does, in this process. Inputs are paths or dicts
with units, and every result is in SI units.
"""

import pathlib

from . import _core
from .errors import GroutflowError, GroutflowWarning, InputError, RunError
from .fields import Fields
from .results import Answer, Comparison, Design, Fit, Result, Study
from .workflows import compare, design, fit, load, run, sweep

__version__: str = _core.version

#: The folder of the shipped cases.
CASES = pathlib.Path(__file__).parent / "cases"

__all__ = ["CASES", "Answer", "Comparison", "Design", "Fields", "Fit", "GroutflowError",
           "GroutflowWarning", "InputError", "Result", "RunError", "Study", "compare", "design",
           "fit", "load", "run", "sweep"]
