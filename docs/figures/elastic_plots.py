"""What the figures of the benchmarks for cracks, jacking, leak-off and the free surface share."""

import dataclasses
import sys
from collections.abc import Sequence
from typing import Any

import h5py
import numpy as np
from drawing import ROOT, run
from matplotlib.ticker import NullLocator

sys.path.append(str(ROOT / "docs" / "verification" / "programs"))

CELLS = (8, 16, 32, 64)
POINTS: dict[str, Any] = {"linestyle": "none", "marker": "o", "markerfacecolor": "none"}


@dataclasses.dataclass
class Solved:
    summary: dict[str, Any]
    history: dict[str, np.ndarray]
    profile: dict[str, np.ndarray]  # the last one
    surface: dict[str, np.ndarray]  # the last heave, in a case with a depth

    def at(self, field: str, time: float) -> float:
        """The value at the step that is nearest to this time."""
        return self.history[field][np.abs(self.history["time"] - time).argmin()]


def solve(case: str, *overrides: str) -> Solved:
    summary = run(f"verification/{case}.yaml", *overrides)
    with h5py.File(summary["output"]) as file:
        history = {name: values[:] for name, values in file["history"].items()}
        profile = {name: values[-1] for name, values in file["profiles"].items()}
        surface = {"distance": file["heave/distance"][:],
                   "height": file["heave/height"][-1]} if "heave" in file else {}
    return Solved(summary, history, profile, surface)


def refine(case: str, *overrides: str, cells: Sequence[int] = CELLS,
           tolerance: float = 1e-6) -> list[Solved]:
    """The case on each mesh, with steps short enough to leave the mesh's error alone."""
    return [solve(case, *overrides, f"numerics.cells={count}", f"numerics.tolerance={tolerance}")
            for count in cells]


def errors(runs: Sequence[Solved], field: str, reference: float) -> np.ndarray:
    return np.abs(np.array([one.summary[field] for one in runs]) / reference - 1)


def slope(axes: Any, x: Sequence[float], start: float, order: int) -> None:
    """A dashed line of this order, which begins at the height `start`."""
    ends = np.array([x[0], x[-1]], dtype=float)
    axes.loglog(ends, start * (ends / ends[0])**-order, "--", color="grey", linewidth=1,
                label=f"slope \N{MINUS SIGN}{order}")


def finish(axes: Any, ticks: Sequence[float] = CELLS, xlabel: str = "Cells",
           ylabel: str = "Relative error", legend: str = "best", **settings: Any) -> None:
    """Labels a plot of convergence."""
    axes.set(xscale="log", yscale="log", xlabel=xlabel, ylabel=ylabel, **settings)
    axes.set_xticks(ticks, [f"{tick:g}" for tick in ticks])
    axes.xaxis.set_minor_locator(NullLocator())
    axes.legend(fontsize=9, loc=legend)
