"""What the figures of the verification share: runs on finer meshes, and plots of their errors."""

import sys
from collections.abc import Sequence
from typing import Any

import h5py
import numpy as np
from drawing import ROOT, panels, run
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter, NullLocator

sys.path.append(str(ROOT / "docs" / "verification" / "programs"))

CELLS = (8, 16, 32, 64)
CELLS_FROM_FOUR = (4, *CELLS)
TOLERANCES = (1e-4, 1e-6, 1e-7, 1e-8)
POINTS: dict[str, Any] = {"linestyle": "none", "marker": "o", "markerfacecolor": "none"}


class Solved:
    """A run of a case, which is named by its path from cases/verification."""

    def __init__(self, case: str, *overrides: str) -> None:
        self.summary = run(f"verification/{case}.yaml", *overrides)
        self.file = h5py.File(self.summary["output"])

    @property
    def history(self) -> dict[str, np.ndarray]:
        return {name: values[:] for name, values in self.file["history"].items()}

    @property
    def profile(self) -> dict[str, np.ndarray]:
        """The last profile of a radial run."""
        return {name: values[-1] for name, values in self.file["profiles"].items()}

    @property
    def surface(self) -> dict[str, np.ndarray]:
        """The last heave, in a case with a depth."""
        return {"distance": self.file["heave/distance"][:], "height": self.file["heave/height"][-1]}

    def at(self, field: str, time: float) -> float:
        """The value at the step that is nearest to this time."""
        history = self.history
        return history[field][np.abs(history["time"] - time).argmin()]


def refine(case: str, *overrides: str, cells: Sequence[int] = CELLS,
           tolerance: float = 1e-6) -> list[Solved]:
    """The case on each mesh, with steps short enough to leave the mesh's error alone."""
    return [Solved(case, *overrides, f"numerics.cells={count}", f"numerics.tolerance={tolerance}")
            for count in cells]


def error(values: Any, reference: Any) -> Any:
    """The relative error. Zero is raised to the rounding error, to show on a logarithmic axis."""
    return np.maximum(np.abs(np.divide(values, reference) - 1), 1e-16)


def errors(runs: Sequence[Solved], field: str, reference: float) -> np.ndarray:
    return error([one.summary[field] for one in runs], reference)


def four_panels() -> tuple[Figure, Any]:
    figure, axes = panels(2, 2, height=2.8)
    return figure, axes.flatten()


def spaced(values: Any, count: int = 14) -> Any:
    """The indices of about so many of the rising values, evenly spread over their range."""
    marks = np.linspace(values[0], values[-1], count)
    return np.unique([np.abs(values - mark).argmin() for mark in marks])


def compare(axes: Any, exact: tuple[Any, Any], computed: tuple[Any, Any], label: str = "") -> None:
    """Draws the reference as a line, and groutflow's values as circles of the same colour."""
    line, = axes.plot(*exact, label=label, linewidth=1.2)
    axes.plot(*computed, color=line.get_color(), **POINTS)
    if label:
        axes.legend(fontsize=9)


def converge(space: Any, time: Any, case: str, field: str, reference: float, *overrides: str,
             label: str = "") -> None:
    """Plots the error against the cells, with short steps, and against the steps, on 16 cells.

    The second is taken against short steps on the same mesh, which leaves out the mesh's error.
    """
    meshes = refine(case, *overrides, cells=CELLS_FROM_FOUR, tolerance=1e-8)
    space.loglog(CELLS_FROM_FOUR, errors(meshes, field, reference), "o-", label=label)
    *runs, finest = (refine(case, *overrides, cells=[16], tolerance=tolerance)[0]
                     for tolerance in (*TOLERANCES, 1e-9))
    time.loglog([one.summary["steps"] for one in runs], errors(runs, field, finest.summary[field]),
                "o-")


def at_rest(axes: Any, case: str, reference: float, *overrides: str, **style: str) -> None:
    """Plots the error in the final radius against the cells."""
    runs = refine(case, *overrides, cells=CELLS_FROM_FOUR, tolerance=1e-4)
    axes.loglog(CELLS_FROM_FOUR, errors(runs, "radius", reference), marker="o", **style)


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
    if axes.get_legend_handles_labels()[0]:
        axes.legend(fontsize=9, loc=legend)


def finish_fitted(axes: Any, xlabel: str, ylabel: str, order: int | None,
                  ticks: Sequence[float] = ()) -> None:
    """Labels a plot of convergence, with a slope, a range and ticks that suit its curves."""
    x, y = np.concatenate([line.get_xydata() for line in axes.lines]).T
    first, last = x.min(), x.max()
    if order is not None:
        slope(axes, (first, last), 2 * (y * (x / first)**order).max(), order)
    low, high = np.log10(axes.get_ylim())
    finish(axes, ticks or [one for one in (10, 20, 50, 100, 200, 500, 1000, 2000)
                           if first / 1.5 <= one <= last * 1.5], xlabel, ylabel)
    if order is None:
        axes.set_ylim(min(y.min() / 10, 1e-10), 1e-3)
    elif y.max() / y.min() < 30:  # too narrow a range to be sure of two labelled ticks
        axes.set_ylim(10**np.floor(low), 10**np.ceil(high))
        axes.yaxis.set_minor_formatter(NullFormatter())


def finish_both(space: Any, time: Any, quantity: str, orders: tuple[Any, Any] = (2, 3)) -> None:
    finish_fitted(space, "Cells", f"Relative error in {quantity}", orders[0], CELLS_FROM_FOUR)
    finish_fitted(time, "Time steps", f"Relative error in {quantity}", orders[1])
