"""The comparisons with measurements, for docs/validation. Arguments choose among the figures.

Public data are read from the folder that GROUTFLOW_FIELD_DATA names. A figure is skipped without
its file.
"""

import os
import pathlib
import sys
import tempfile
import zipfile
from collections.abc import Callable
from typing import Any
from xml.etree import ElementTree

import h5py
import numpy as np
from drawing import BLUE, CASES, COLOURS, GREEN, ORANGE, RED, answer, panels, run, save
from matplotlib.figure import Figure

FIELD_DATA = pathlib.Path(os.environ.get("GROUTFLOW_FIELD_DATA", "no-field-data"))
RECORD: dict[str, Any] = {"color": "black", "linewidth": 0.7}


def observations(case: str, *words: str) -> Any:
    field = CASES / "field"
    return answer("compare", field / f"{case}.yaml", field / f"{case}-observed.yaml",
                  *words)["observations"]


def nanjing() -> Figure:
    figure, (history, profile) = panels(height=2.9)
    for rate, colour in ((70, RED), (40, BLUE)):
        summary = run("field/nanjing-t2.yaml", f"injection.rate={rate} L/min")
        style = {"color": colour, "label": f"groutflow, {rate} L/min"}
        with h5py.File(summary["output"]) as result:
            history.plot(result["history/time"][:] / 60, result["history/pressure"][:] / 1e6,
                         **style)
            profile.plot(result["profiles/radius"][-1], 1e3 * result["profiles/aperture"][-1],
                         **style)
    time, width = (one["measured"] for one in observations("nanjing-t2"))
    history.plot(time["low"] / 60, 0.5, "o", color="black", markersize=7, label="measured")
    history.set(title="Time to reach 0.5 MPa", xlabel="Time (min)",
                ylabel="Pressure at the hole (MPa)", xlim=(0, 34), ylim=(0, 0.55))
    history.legend(loc="lower right")
    low, high = 1e3 * width["low"], 1e3 * width["high"]
    profile.plot([0.5, 0.5], [low, high], color="black", linewidth=5, solid_capstyle="butt")
    profile.text(0.5, low - 6, "measured\nin cores", ha="center", va="top")
    profile.set(title="Width of the vein at 0.5 MPa", xlabel="Distance from the hole (m)",
                ylabel="Width (mm)", xlim=(0, 2.8), ylim=(0, 185))
    return figure


def wu_outlines(path: pathlib.Path) -> Figure:
    """The file has a pair of columns for each outline, the latest first, and y reversed."""
    times = (22, 60, 144, 376, 665)
    measured = np.loadtxt(path, delimiter=",")
    figure, (outlines, misfit) = panels(height=3.9)
    with h5py.File(run("field/wu-2008.yaml")["output"]) as result:
        plane = result["plane"]
        for index, (time, colour) in enumerate(zip(reversed(times), COLOURS)):
            snapshot = int(np.argmin(abs(plane["time"][:] - time)))
            outlines.contour(1e3 * plane["x"][:], 1e3 * plane["y"][:],
                             plane[f"{snapshot:04}/fill"][:], [0.5], colors=colour, linewidths=2)
            points = measured[:, 2 * index:2 * index + 2] * [1, -1]
            x, y = points[np.isfinite(points).all(axis=1)].T
            outlines.plot(np.append(x, x[0]), np.append(y, y[0]), **RECORD,
                          label=None if index else "measured by Wu et al. (2008)")
            outlines.text(0, y.min() + 13, f"{time} s", ha="center", fontsize=7)
    outlines.set(title="Computed (colours) and measured fronts", xlabel="x (mm)", ylabel="y (mm)",
                 aspect="equal", xlim=(-140, 140), ylim=(-180, 75))
    outlines.legend(loc="upper center")
    errors = np.reshape([100 * (one["computed"] / one["measured"]["low"] - 1)
                         for one in observations("wu-2008")], (-1, 3))
    for column, (label, marker) in zip(
            errors.T, (("half-width", "o"), ("least y", "v"), ("greatest y", "^"))):
        misfit.plot(times[1:], column, marker=marker, color="0.25", linewidth=1, label=label)
    misfit.axhline(0, **RECORD)
    misfit.set(title="Misfit of the extents", xlabel="Time (s)",
               ylabel="Computed too large by (%)", xlim=(0, 700), ylim=(-15, 15))
    misfit.legend(loc="lower right")
    return figure


def center_hill(path: pathlib.Path) -> Figure:
    thickening = "grout.viscosity={law: exponential, initial: 25 mPa s, time_scale: 10 min}"
    fits: list[tuple[str, str, list[str]]] = [
        ("aperture alone", ORANGE, []),
        ("aperture, yield stress", GREEN, ["--vary=grout.yield_stress=0.1Pa..200Pa"]),
        ("aperture, thickening", BLUE,
         [f"--set={thickening}", "--vary=grout.viscosity.time_scale=1min..100min"])]
    figure, (pressure, misfit) = panels()
    for label, colour, words in fits:
        with tempfile.NamedTemporaryFile(suffix=".csv") as table:
            answer("fit", CASES / "field/center-hill.yaml", path, "--drive=rate",
                   "--vary=fracture.aperture=0.1mm..5mm", "--residuals", table.name, *words)
            rows = np.genfromtxt(table.name, delimiter=",", skip_header=1)
        minutes = rows[:, -1] / 60
        measured, computed, residual = rows[:, 1:4].T / 1e6
        pressure.plot(minutes, computed, color=colour, label=label)
        misfit.plot(minutes, residual, color=colour, linewidth=1)
    pressure.plot(minutes, measured, **RECORD, label="record (DIGGS example)")
    pressure.set(title="Three fits", xlabel="Time (min)", ylabel="Effective pressure (MPa)",
                 ylim=(0, None))
    pressure.legend(loc="lower right")
    misfit.axhline(0, **RECORD)
    misfit.set(title="Their misfit", xlabel="Time (min)", ylabel="Computed less measured (MPa)")
    return figure


def paste(path: pathlib.Path) -> Figure:
    with zipfile.ZipFile(path) as workbook:
        sheet = ElementTree.fromstring(workbook.read("xl/worksheets/sheet2.xml"))
    rate, stress = np.array([[float(cell.text or "nan") for cell in row.findall("{*}c/{*}v")[1:3]]
                             for row in sheet.findall(".//{*}row")[1:]]).T
    fit = answer("rheology", path)
    fitted = rate >= fit["rates"][0]
    smooth = np.geomspace(*fit["rates"])
    figure, (curve, misfit) = panels()
    for label, colour, law in (("Herschel-Bulkley", BLUE, fit["herschel_bulkley"]),
                               ("Bingham", RED, fit["bingham"])):
        consistency, index = law.get("consistency") or law["viscosity"], law.get("flow_index", 1)
        curve.loglog(smooth, law["yield_stress"] + consistency * smooth**index, color=colour,
                     linewidth=2, label=label)
        computed = law["yield_stress"] + consistency * rate[fitted]**index
        misfit.semilogx(rate[fitted], computed - stress[fitted], "o-", color=colour, linewidth=1)
    curve.plot(rate, stress, **RECORD, label="measured (rheocem2024)")
    curve.axvspan(rate.min(), fit["rates"][0], color="0.92", zorder=0)
    curve.text(0.16, 9, "not fitted", ha="center")
    curve.set(title="Flow curve", xlabel="Shear rate (1/s)", ylabel="Shear stress (Pa)",
              xlim=(rate.min(), 100))
    curve.set_yticks([10, 20, 50, 100], ["10", "20", "50", "100"])
    curve.legend(loc="upper left")
    misfit.axhline(0, **RECORD)
    misfit.set(title="Misfit", xlabel="Shear rate (1/s)", ylabel="Fitted less measured (Pa)")
    misfit.set_xticks([1, 3, 10, 30, 100])
    for axes in (curve, misfit):
        axes.xaxis.set_major_formatter("{x:g}")
    return figure


def water_tests(diggs: pathlib.Path, ags: pathlib.Path) -> Figure:
    figure, (lugeon, packer) = panels()
    steps = answer("design", diggs)["water_test"]["steps"]
    numbers = range(1, len(steps) + 1)
    lugeon.plot(numbers, [step["lugeon"] for step in steps], "o-", label="groutflow")
    lugeon.plot(numbers, [step["stated_lugeon"] for step in steps], ".-", **RECORD,
                label="stated in the file")
    lugeon.set(title="DIGGS example", xlabel="Pressure step", ylabel="Lugeon value (Lu)",
               xticks=numbers, ylim=(0, 13))
    lugeon.legend(loc="lower right")
    for label, marker, colour, unit in (("flows in L/s, as headed", "s", RED, "L/s"),
                                        ("flows in L/min", "o", BLUE, "L/min")):
        tests = answer("design", ags, f"--set=water_test.rate_unit={unit}")["water_test"]["tests"]
        packer.semilogy([one["permeability"] / one["stated_permeability"] for one in tests],
                        marker, color=colour, label=label)
    packer.axhline(1, **RECORD)
    packer.set_xticks(range(len(tests)), [f"{one['hole']}\n{one['depth']:.1f} m" for one in tests],
                      fontsize=8)
    packer.set(title="Forth Replacement Crossing", xlabel="Hole and depth",
               ylabel="Permeability, groutflow / stated", ylim=(0.05, 3000))
    packer.yaxis.set_major_formatter("{x:g}")
    packer.legend(loc="upper right")
    return figure


def azad_dam() -> Figure:
    def regression(depth: Any) -> Any:
        """Equation 15 of Yazdani and Majdi (2021), in bar."""
        return 2.40 * depth**0.55

    stages = answer("design", CASES / "sites/azad-dam.yaml")["stages"]
    depth = np.array([stage["depth"] for stage in stages])
    limit = np.array([stage["joint_growth"] for stage in stages]) / 1e5
    figure, (pressure, difference) = panels()
    pressure.plot(limit, depth, "o", label="groutflow")
    smooth = np.linspace(0, 25, 200)
    pressure.plot(regression(smooth), smooth, **RECORD, label="the paper's regression")
    pressure.set(title="Limit of joint growth", xlabel="Pressure (bar)", xlim=(0, 25))
    pressure.legend(loc="upper right")
    difference.barh(depth, 100 * (limit / regression(depth) - 1), height=2)
    difference.set(title="Difference", xlabel="groutflow above the regression (%)")
    for axes in (pressure, difference):
        axes.set(ylabel="Depth (m)", ylim=(25, 0))
    return figure


# Each figure, with the public files that it needs.
FIGURES: dict[str, tuple[Callable[..., Figure], list[str]]] = {
    "nanjing-measured": (nanjing, []),
    "wu-outlines": (wu_outlines, ["wu-2008-outlines.csv"]),
    "center-hill": (center_hill, ["center-hill-grouting.diggs.xml"]),
    "paste-flow-curve": (paste, ["paste-flow-curve.xlsx"]),
    "public-water-tests": (water_tests, ["lugeon-test.diggs.xml", "forth-crossing.ags"]),
    "azad-dam": (azad_dam, []),
}


def main() -> None:
    for name in sys.argv[1:] or FIGURES:
        draw, files = FIGURES[name]
        paths = [(FIELD_DATA / file).resolve() for file in files]
        if all(path.is_file() for path in paths):
            save(draw(*paths), name)
        else:
            print(f"{name}.png is skipped: it needs {' and '.join(files)} in GROUTFLOW_FIELD_DATA.")


if __name__ == "__main__":
    main()
