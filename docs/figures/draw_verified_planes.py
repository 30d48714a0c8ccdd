"""The figures of verification/plane.md. The grids are coarse, to keep the runs short."""

import itertools
import pathlib
import tempfile
from typing import Any

import numpy as np
from drawing import panels, save
from refinement import Solved, compare, error, finish_fitted, four_panels, spaced
from scipy.integrate import quad
from scipy.ndimage import map_coordinates
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import dijkstra

IN_RADIUS = "Cells in the radius"


def polar(file: Any) -> tuple[Any, Any]:
    x, y = file["plane/front"][:].T
    return np.arctan2(y, x), np.hypot(x, y)


def last_aperture(file: Any) -> Any:
    return file[f"plane/{len(file['plane/time']) - 1:04d}/aperture"][:]


def round_fronts(image: str, cases: list[tuple[str, str, float, list[float], list[str]]]) -> None:
    """Each case has a label, a file, the reference radius, cell counts and overrides."""
    figure, (outline, around, radius, roundness) = four_panels()
    quarter = np.linspace(0, np.pi / 2, 100)
    for label, case, exact, counts, overrides in cases:
        files = [Solved(case, *overrides,
                        f"plane={{size: {2.3 * exact} m, cell: {exact / cells} m}}").file
                 for cells in counts]
        radii = [file["history/radius"][-1] for file in files]
        angle, distance = polar(files[-1])
        shown = (angle >= 0) & (angle <= np.pi / 2)
        angle, distance = angle[shown], distance[shown]
        compare(outline, (exact * np.cos(quarter), exact * np.sin(quarter)),
                (distance * np.cos(angle), distance * np.sin(angle)))
        around.plot(np.degrees(angle), 100 * (distance / exact - 1), ".", label=label)
        radius.loglog(counts, error(radii, exact), "o-")
        roundness.loglog(counts, [error(polar(file)[1], mean).max()
                                  for file, mean in zip(files, radii)], "o-")
    for line in outline.lines:
        line.set_markersize(2.5)
    outline.set(xlabel="x, m", ylabel="y, m", aspect="equal")
    around.set(xlabel="Angle from the x axis, degrees", ylabel="Error of the front, %",
               xticks=[0, 30, 60, 90])
    low, high = around.get_ylim()
    around.set_ylim(low, high + 0.45 * (high - low))
    around.legend(fontsize=8.5, ncol=2, loc="upper center", handletextpad=0, columnspacing=0.5)
    finish_fitted(radius, IN_RADIUS, "Relative error in radius", 1, [12, 16, 20])
    finish_fitted(roundness, IN_RADIUS, "Departure from a circle", 1, [12, 16, 20])
    save(figure, image)


def dip() -> None:
    def penetration(angle: Any) -> Any:
        return 25e3 / (2 * 4 / 1e-3 - 600 * 9.81 * np.sin(np.radians(30)) * np.cos(angle))

    figure, (outline, errors) = panels()
    cells = [0.32, 0.226, 0.16, 0.113]
    files = [Solved("plane-dip", f"plane.cell={cell} m").file for cell in cells]
    angle = np.linspace(0, 2 * np.pi, 200)
    ellipse = 0.03 + penetration(angle)
    compare(outline, (ellipse * np.cos(angle), ellipse * np.sin(angle)),
            files[2]["plane/front"][::3].T)
    outline.plot(0, 0, "k+")
    outline.set(xlabel="x, down the dip, m", ylabel="y, m", aspect="equal")
    errors.loglog([file["history/radius"][-1] / cell for file, cell in zip(files, cells)],
                  [error(distance - 0.03, penetration(angle)).max()
                   for angle, distance in map(polar, files)], "o-")
    finish_fitted(errors, IN_RADIUS, "Greatest relative error", 1, [10, 15, 20, 30])
    save(figure, "verify-plane-dip")


def shortest_paths(aperture: Any, cell: float) -> Any:
    """The least integral of ds/b from the middle to each cell, with moves of up to five cells."""
    def cost(start: Any, move: Any) -> Any:
        return cell * np.hypot(*move) * np.mean(
            [map_coordinates(1 / aperture, start + share * move, order=1)
             for share in (0.1, 0.3, 0.5, 0.7, 0.9)], axis=0)

    places = np.indices(aperture.shape).reshape(2, -1)
    shape, hole = np.array(aperture.shape)[:, None], aperture.size
    middle = (shape - 1) / 2
    near, = np.nonzero(np.abs(places - middle).max(axis=0) <= 5)
    edges = [(cost(middle, places[:, near] - middle) + 1e-12, np.full_like(near, hole), near)]
    for steps in itertools.product(range(6), range(-5, 6)):
        if steps > (0, 0) and np.gcd(*steps) == 1:
            move = np.array(steps)[:, None]
            starts, = np.nonzero(((places + move >= 0) & (places + move < shape)).all(axis=0))
            edges.append((cost(places[:, starts], move), starts,
                          starts + steps[0] * aperture.shape[1] + steps[1]))
    costs, tails, heads = map(np.concatenate, zip(*edges))
    graph = coo_matrix((costs, (tails, heads)), shape=(hole + 1, hole + 1))
    return dijkstra(graph, directed=False, indices=hole)[:-1].reshape(aperture.shape)


def show_joint(figure: Any, axes: Any, file: Any) -> None:
    mesh = axes.pcolormesh(file["plane/x"][:], file["plane/y"][:], 1e6 * last_aperture(file),
                           cmap="Greys", alpha=0.6, shading="nearest")
    figure.colorbar(mesh, ax=axes, label="Aperture, µm", shrink=0.8)
    axes.set(xlabel="x, m", ylabel="y, m", aspect="equal")


def uneven() -> None:
    figure, (outline, errors) = panels()
    outline.grid(False)
    counts, worst = [], []
    for cell in 0.32, 0.226, 0.16:
        file = Solved("plane-uneven", f"plane.cell={cell} m").file
        x, y, aperture = file["plane/x"][:], file["plane/y"][:], last_aperture(file).astype(float)
        needed = 2 * 2 * (shortest_paths(aperture, cell)
                          - 0.03 / aperture[len(y) // 2, len(x) // 2])
        front = file["plane/front"][:]
        at_front = map_coordinates(needed, ((front - [x[0], y[0]]) / cell).T[::-1], order=1)
        counts.append(file["history/radius"][-1] / cell)
        worst.append(error(at_front, 0.13e6).max())
    show_joint(figure, outline, file)
    outline.contour(x, y, needed, [0.13e6], colors="C0", linewidths=1.2)
    outline.plot(*front[::3].T, "o", fillstyle="none", markersize=4)
    outline.plot(0, 0, "k+")
    errors.loglog(counts, worst, "o-")
    finish_fitted(errors, IN_RADIUS, "Greatest relative error", 1, [12, 18, 25])
    save(figure, "verify-plane-uneven")


def narrowing() -> None:
    def aperture(r: Any) -> Any:
        return 0.2e-3 * 0.5**np.exp(-(r / 0.4)**2)

    def time_to(front: float) -> float:
        return 12 * 0.025 / 1e6 * quad(lambda r: r * aperture(r) * quad(
            lambda s: 1 / (s * aperture(s)**3), 0.028, r)[0], 0.028, front)[0]

    figure, (fronts, errors) = panels()
    counts, times = [7.5, 15, 30, 60], []
    radii = np.linspace(0.028, 1.5, 40)
    with tempfile.TemporaryDirectory() as folder:
        path = pathlib.Path(folder) / "narrowing.npy"
        for count in counts:
            cell, half = 1.5 / count, round(1.2 * count)
            x = cell * np.arange(-half, half + 1)
            np.save(path, aperture(np.hypot(x, x[:, None])))
            history = Solved("plane-narrowing", "fracture.aperture=null",
                             f"plane={{map: {{file: {path}, unit: 1 m, cell: {cell} m}}}}").file[
                                 "history"]
            times.append(history["time"][-1])
            if count == 15:
                marks = spaced(history["radius"][:])
                compare(fronts, ([time_to(r) for r in radii], radii),
                        (history["time"][:][marks], history["radius"][:][marks]))
    fronts.set(xlabel="Time, s", ylabel="Front radius, m")
    errors.loglog(counts, error(times, time_to(1.5)), "o-")
    finish_fitted(errors, IN_RADIUS, "Relative error in time", 2, [8, 15, 30, 60])
    save(figure, "verify-plane-narrowing")


def rough() -> None:
    figure, (outline, errors) = panels()
    outline.grid(False)
    cells = np.array([0.2, 0.1, 0.05, 0.025])
    for label, stress in ("Newtonian", 0), ("Bingham", 5):
        files = [Solved("plane-rough", f"grout.yield_stress={stress} Pa",
                        f"plane.cell={cell} m").file for cell in cells]
        takes = np.array([file["history/volume"][-1] for file in files])
        line, = errors.loglog(0.5 / cells[:-1], np.abs(np.diff(takes)) / takes[-1], "o-",
                              label=label)
        if not stress:
            show_joint(figure, outline, files[-1])
        outline.plot(*files[-1]["plane/front"][:].T, ".", markersize=1.2, color=line.get_color())
        outline.plot(*files[1]["plane/front"][::2].T, "o", markersize=4, fillstyle="none",
                     color=line.get_color())
    outline.plot(0, 0, "k+")
    finish_fitted(errors, "Cells in the correlation length", "Relative change in take",
                  2, [3, 5, 10])
    save(figure, "verify-plane-rough")


USUAL = [12.5, 16, 20]
round_fronts("verify-plane-joints", [
    ("Newtonian", "rigid-pressure", 5.20473, USUAL, []),
    ("Herschel-Bulkley", "herschel-bulkley", 5, USUAL, ["stop={time: 1237.5 s}"]),
    ("Hyperbolic joint", "stiff-joint", 20.925, USUAL, []),
    ("Linear joint", "stiff-joint", 37.528, USUAL, ["fracture.maximum_closure=null"])])
round_fronts("verify-plane-elastic", [
    ("No toughness", "crack-viscous", 12.353, USUAL, []),
    ("No viscosity", "crack-viscous", 12.9354, USUAL,
     ["fracture.toughness=1.5 MPa m^0.5", "grout.viscosity=1e-9 Pa s"]),
    ("Jacking at rest", "jacking-rest", 23.935, USUAL[:2], []),
    ("Leak-off", "leak-off-rigid", 4.02879, USUAL, [])])
for draw in dip, uneven, narrowing, rough:
    draw()
