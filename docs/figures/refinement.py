"""Comparison and convergence plots for the benchmarks of rigid joints, beds, stages and planes."""

import csv
import json
import pathlib
import sys
import tempfile
from typing import Any

import h5py
import numpy as np
from drawing import CASES, ROOT, answer, panels, run
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter, NullLocator

sys.path.append(str(ROOT / "docs" / "verification" / "programs"))

CELLS = [4, 8, 16, 32, 64]
TOLERANCES = [1e-4, 1e-6, 1e-7, 1e-8]


def four_panels() -> tuple[Figure, Any]:
    figure, axes = panels(2, 2, height=2.8)
    return figure, axes.flatten()


def solved(case: str, *overrides: str) -> Any:
    """The result file of a run at default settings."""
    return h5py.File(run(f"{case}.yaml", *overrides)["output"])


def spaced(values: Any, count: int = 14) -> Any:
    """The indices of about so many of the rising values, evenly spread over their range."""
    marks = np.linspace(values[0], values[-1], count)
    return np.unique([np.abs(values - mark).argmin() for mark in marks])


def compare(axes: Any, exact: tuple[Any, Any], computed: tuple[Any, Any], label: str = "") -> None:
    """Draws the reference as a line, and groutflow's values as circles of the same colour."""
    line, = axes.plot(*exact, label=label, linewidth=1.2)
    axes.plot(*computed, "o", color=line.get_color(), fillstyle="none")
    if label:
        axes.legend(fontsize=9)


def sweep(case: str, numerics: list[dict[str, float]], *overrides: str) -> dict[str, Any]:
    """The columns of a study that solves one case with each of the settings."""
    with tempfile.TemporaryDirectory() as name:
        folder = pathlib.Path(name)
        (folder / "study.yaml").write_text(json.dumps(
            {"base": str(CASES / f"{case}.yaml"), "vary": {"numerics": numerics}}))
        answer("sweep", folder / "study.yaml", "-o", folder / "rows",
               *(f"--set={one}" for one in overrides))
        rows = list(csv.DictReader((folder / "rows" / "summary.csv").read_text().splitlines()))
    return {key: np.array([float(row[key]) for row in rows])
            for key in ("time", "radius", "pressure", "steps")}


def error(values: Any, reference: float) -> Any:
    """The relative error. Zero is raised to the rounding error, to show on a logarithmic axis."""
    return np.maximum(np.abs(np.divide(values, reference) - 1), 1e-16)


def refine(space: Any, time: Any, case: str, quantity: str, reference: float, *overrides: str,
           label: str = "") -> None:
    """Plots the error against the cells, with short steps, and against the steps, on 16 cells.

    The second is taken against short steps on the same mesh, which leaves out the mesh's error.
    """
    columns = sweep(case, [{"cells": cells, "tolerance": 1e-8} for cells in CELLS]
                    + [{"cells": 16, "tolerance": one} for one in [*TOLERANCES, 1e-9]], *overrides)
    by_cells, by_steps = np.split(columns[quantity], [len(CELLS)])
    space.loglog(CELLS, error(by_cells, reference), "o-", label=label)
    time.loglog(columns["steps"][len(CELLS):-1], error(by_steps[:-1], by_steps[-1]), "o-")


def finish(axes: Any, counted: str, measured: str, order: int | None,
           ticks: list[int] | None = None) -> None:
    """Labels a convergence plot, and draws a line of the given order above its curves."""
    x, y = np.concatenate([line.get_xydata() for line in axes.lines]).T
    ends = np.array([x.min(), x.max()])
    if order is None:
        axes.set_ylim(min(y.min() / 10, 1e-10), 1e-3)
    else:
        axes.loglog(ends, 2 * (y * x**order).max() / ends**order, "--", color="0.4", linewidth=1,
                    label=f"slope \N{MINUS SIGN}{order}")
        if y.max() / y.min() < 30:  # too narrow a range to be sure of two labelled ticks
            low, high = np.log10(axes.get_ylim())
            axes.set_ylim(10**np.floor(low), 10**np.ceil(high))
            axes.yaxis.set_minor_formatter(NullFormatter())
    if axes.get_legend_handles_labels()[0]:
        axes.legend(fontsize=9)
    ticks = ticks or [one for one in (10, 20, 50, 100, 200, 500, 1000, 2000)
                      if ends[0] / 1.5 <= one <= ends[1] * 1.5]
    axes.set_xticks(ticks, [str(one) for one in ticks])
    axes.xaxis.set_minor_locator(NullLocator())
    axes.set(xlabel=counted, ylabel=measured)


def finish_both(space: Any, time: Any, quantity: str, orders: tuple[Any, Any] = (2, 3)) -> None:
    finish(space, "Cells", f"Relative error in {quantity}", orders[0], CELLS)
    finish(time, "Time steps", f"Relative error in {quantity}", orders[1])


def at_rest(axes: Any, case: str, reference: float, *overrides: str, **style: str) -> None:
    """Plots the error in the final radius against the cells."""
    radii = sweep(case, [{"cells": cells} for cells in CELLS], *overrides)["radius"]
    axes.loglog(CELLS, error(radii, reference), marker="o", **style)
