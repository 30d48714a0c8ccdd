"""Draws the sketches of the theory pages. They come from formulas alone, so nothing is solved."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle

from drawing import BLUE, GREEN, ORANGE, RED, SKY, panels, save

ROCK, GROUT, PALE_GROUT, WATER = "#ece6da", "#f0b95a", "#fbe7c2", "#cfe9f8"


def arrow(axes: Any, start: tuple[float, float], end: tuple[float, float], style: str = "-|>",
          colour: str = "black") -> None:
    axes.annotate("", end, start, arrowprops={
        "arrowstyle": style, "color": colour, "shrinkA": 0, "shrinkB": 0, "linewidth": 1.1})


def point_at(axes: Any, text: str, place: tuple[float, float], target: tuple[float, float]) -> None:
    axes.annotate(text, target, place, ha="center", va="center",
                  arrowprops={"arrowstyle": "-", "color": "0.3", "linewidth": 0.8, "shrinkB": 0})


def geometry() -> None:
    figure, axes = panels(1, height=4.6)
    hole, front, surface, closed = 0.35, 7.0, 3.3, 0.07
    axes.add_patch(Rectangle((-2, -2.3), 12.4, surface + 2.3, color=ROCK, linewidth=0))
    axes.plot([-2, 10.4], [surface, surface], "k", linewidth=1.2)

    x = np.linspace(-2, 10.4, 900)
    half = closed + 0.3 * np.clip(1 - (x / 5.6) ** 2, 0, 1) ** 1.5
    axes.fill_between(x, -half, half, where=x <= front + 0.02, color=GROUT, linewidth=0)
    axes.fill_between(x, -half, half, where=x >= front, color=SKY, linewidth=0)
    for sign in (-1, 1):
        axes.plot(x, sign * np.where(abs(x) > hole, half, np.nan), "k", linewidth=1)
        axes.plot([sign * hole] * 5, [surface, 0.37, np.nan, -0.37, -1.2], "k", linewidth=1)
    axes.plot([-hole, hole], [-1.2, -1.2], "k", linewidth=1)
    axes.add_patch(Rectangle((-hole, 1.7), 2 * hole, surface - 1.7, color="white", linewidth=0))
    axes.add_patch(Rectangle((-hole, -1.2), 2 * hole, 2.3, color=GROUT, linewidth=0))
    axes.add_patch(Rectangle((-hole, 1.1), 2 * hole, 0.6, color="0.25", linewidth=0))
    axes.add_patch(Rectangle((-0.1, 1.1), 0.2, 2.5, color=GROUT, linewidth=0))
    axes.plot([0, 0], [-2.15, 0.9], "-.", color="0.4", linewidth=0.7)

    arrow(axes, (0, 4.15), (0, 3.65))
    axes.text(0.2, 3.9, "pump: rate $Q$, take $V$", va="center")
    axes.text(10.4, surface + 0.1, "ground surface", ha="right", va="bottom")
    point_at(axes, "borehole", (1.5, 2.6), (hole, 2.4))
    point_at(axes, "packer", (-1.3, 1.9), (-hole, 1.45))
    point_at(axes, "pressure\nat the hole\n$p_h$", (-1.25, -1.1), (-0.15, -0.7))
    point_at(axes, "front", (front, 0.85), (front, closed))
    point_at(axes, "groundwater\nat pressure $p_w$", (8.7, -0.75), (8.2, 0))

    for place in (2.4, 3.4, 4.4, 5.4):
        arrow(axes, (place, 1.5), (place, 0.7), colour=RED)
        arrow(axes, (place, -1.35), (place, -0.6), colour=RED)
    axes.text(3.9, 1.65, r"total normal stress $\sigma_n$", ha="center", color=RED)
    arrow(axes, (1.2, -0.34), (1.2, 0.34), "<|-|>")
    axes.text(1.2, 0.5, "aperture $b$", ha="center")
    axes.text(1.55, 0, "grout at $p$", va="center")
    arrow(axes, (3.1, 0), (3.8, 0))
    axes.text(3.9, 0.01, "$q$", va="center")
    arrow(axes, (8.5, 0.5), (8.5, closed))
    axes.text(8.55, 0.6, "initial\naperture $b_0$", ha="center")
    arrow(axes, (10, 0.1), (10, surface), "<|-|>")
    axes.text(9.9, 2.2, "depth $H$", ha="right")

    axes.plot([front, front, np.nan, hole, hole], [-0.1, -2.15, np.nan, -1.2, -1.7], ":",
              color="0.3", linewidth=0.8)
    arrow(axes, (0, -1.55), (hole, -1.55), "->")
    axes.text(hole + 0.1, -1.55, "hole radius $r_w$", va="center")
    arrow(axes, (0, -2.05), (front, -2.05), "->")
    axes.text(4.4, -1.95, "front radius $R$", ha="center")
    axes.set(xlim=(-2, 10.4), ylim=(-2.3, 4.2))
    axes.axis("off")
    save(figure, "theory-geometry")


def slot_law() -> None:
    figure, (profile, law) = panels()
    plug = 0.4
    y = np.linspace(-0.5, 0.5, 201)
    profile.fill_between([0, (1 - plug) ** 2], -plug / 2, plug / 2, color=PALE_GROUT, linewidth=0)
    for z, name, colour in ((0, "no yield stress", BLUE), (plug, f"$z$ = {plug}", RED)):
        speed = (1 - z) ** 2 - np.maximum(2 * abs(y) - z, 0) ** 2
        profile.plot(speed, y, color=colour)
        profile.text(speed.max() + (0.03 if z else -0.03), 0, name, color=colour, va="center",
                     ha="left" if z else "right")
    for wall in (-0.5, 0.5):
        profile.axhline(wall, color="black", linewidth=2.5)
    arrow(profile, (0.06, -plug / 2), (0.06, plug / 2), "<|-|>")
    profile.text(0.09, 0, "plug,\nwidth $zb$", va="center")
    profile.grid(False)
    profile.set(xlim=(0, 1.05), ylim=(-0.53, 0.53), title="Velocity across the fracture",
                xlabel=r"Velocity, in units of $\tau b/(4\mu)$", ylabel="Position, $y/b$")

    stress = np.linspace(1e-6, 4, 300)
    share = np.minimum(1 / stress, 1)
    law.plot(stress, stress, color=BLUE, label="cubic law")
    law.plot(stress, stress * (1 - 1.5 * share + share ** 3 / 2), color=RED, label="Bingham grout")
    law.set(xlim=(0, 4), title="Flow against wall stress", xlabel=r"Wall stress, $\tau/\tau_0$",
            ylabel=r"Flow $q$, in units of $\tau_0 b^2/(6\mu)$")
    law.legend()
    save(figure, "theory-slot-law")


def radial_mesh() -> None:
    figure = Figure(figsize=(8, 4.6), layout="constrained")
    whole, near = figure.subplots(2, 1, height_ratios=(1, 1.25))
    x = np.linspace(0, 1, 17)
    faces = 1 - 1e-3 * (1 - x) - (1 - 1e-3) * (1 - x) ** 3 * (1 + 3 * x)
    for height, spread, name in ((1.5, 0.55, "earlier"), (0, 1, "later")):
        whole.add_patch(Rectangle((0, height), spread, 0.6, color=PALE_GROUT))
        whole.vlines(spread * faces, height, height + 0.6, color="black", linewidth=0.7)
        whole.text(spread + 0.012, height + 0.3, f"front $R$,\n{name}", va="center")
        whole.text(-0.012, height + 0.3, "hole wall\n$r_w$", ha="right", va="center")
    for face in faces[[4, 6, 8, 16]]:
        arrow(whole, (0.55 * face, 1.45), (face, 0.65), colour="0.45")
    whole.set(xlim=(-0.12, 1.13), ylim=(-0.3, 2.3), title="A mesh of 16 cells at two times")

    near.add_patch(Rectangle((-0.4, 0), 2.8, 1, color=PALE_GROUT))
    near.hlines([0, 1], -0.4, 2.4, color="black")
    for place, index in enumerate(("i-1", "i", "i+1")):
        near.vlines(place, 0, 1, color="black", linewidth=1)
        near.text(place, 1.07, f"face at $r_{{{index}}}$", ha="center", va="bottom")
        arrow(near, (place - 0.12, 0.4), (place + 0.14, 0.4), colour=RED)
        near.text(place + 0.03, 0.56, f"$Q_{{{index}}}$", color=RED)
    for centre, index in ((0.5, "i"), (1.5, "i+1")):
        near.plot(centre, 0.4, "o", color=BLUE)
        near.plot([centre, centre], [0.4, -0.35], ":", color="0.3", linewidth=0.8)
        near.text(centre, 0.56, f"$p_{{{index}}},\\ b_{{{index}}}$", ha="center", color=BLUE)
        near.text(centre, 0.83, f"cell ${index}$", ha="center")
    arrow(near, (0.5, -0.25), (1.5, -0.25), "<|-|>")
    near.text(1, -0.35, r"segment of face $i$, length $\Delta r_i$", ha="center", va="top")
    near.set(xlim=(-0.5, 2.5), ylim=(-0.65, 1.4), title="Two cells and their unknowns")
    for axes in (whole, near):
        axes.axis("off")
    save(figure, "theory-radial-mesh")


def beside(cells: Any, diagonally: bool = False) -> Any:
    """The cells that touch those of a mask, which must be clear of the array's border."""
    shifts = [(i, j) for i in (-1, 0, 1) for j in (-1, 0, 1) if diagonally or i * j == 0]
    return np.any([np.roll(cells, shift, (0, 1)) for shift in shifts], axis=0) & ~cells


def grid(radius: float) -> tuple[Figure, Any, Any, Any]:
    """A round front on a grid: the figure, its axes, the cells' distances and the full cells."""
    figure = Figure(figsize=(8, 4.4))
    axes = figure.add_axes((0.04, 0.01, 0.56, 0.98))
    x, y = np.meshgrid(np.arange(-9, 10), np.arange(-9, 10))
    for line in np.arange(-7.5, 8):
        axes.axhline(line, color="0.6", linewidth=0.4)
        axes.axvline(line, color="0.6", linewidth=0.4)
    turn = np.linspace(0, 2 * np.pi, 200)
    axes.plot(radius * np.cos(turn), radius * np.sin(turn), "k", linewidth=1.8, label="front")
    axes.set(xlim=(-7.55, 7.55), ylim=(-7.55, 7.55), aspect="equal")
    axes.axis("off")
    return figure, axes, np.hypot(x, y), np.hypot(abs(x) + 0.5, abs(y) + 0.5) < radius


def shade(figure: Figure, axes: Any, kinds: list[tuple[Any, str, str]], name: str) -> None:
    """Colours each mask of cells in turn, adds the legend and saves the figure."""
    for cells, colour, _ in kinds:
        for row, column in np.argwhere(cells) - 9:
            axes.add_patch(Rectangle((column - 0.5, row - 0.5), 1, 1, color=colour, linewidth=0))
    handles = [Patch(facecolor=colour, edgecolor="0.6", label=text) for _, colour, text in kinds]
    figure.legend(handles=handles + axes.get_legend_handles_labels()[0], loc="center left",
                  bbox_to_anchor=(0.62, 0.5), labelspacing=1)
    save(figure, name)


def planar_grid() -> None:
    figure, axes, distance, full = grid(6.1)
    zone = distance < 1.6
    for row, column in np.argwhere(beside(zone)) - 9:
        axes.plot([0, column], [0, row], color=BLUE, linewidth=1)
    axes.plot([], [], color=BLUE, linewidth=1, label="link from the hole to a ring cell")
    axes.plot(0, 0, "o", color="black", markersize=7, label="hole")
    axes.plot([3, 4, 4, 3, 3], [-3, -3, -2, -2, -3], "o-", color=RED, markersize=4,
              label="a square of four pressures")
    shade(figure, axes, [(~full, "white", "dry cell"), (beside(full), PALE_GROUT, "front cell"),
                         (full, GROUT, "full cell"), (beside(zone), SKY, "ring cell"),
                         (zone, WATER, "well zone")], "theory-planar-grid")


def crack_grid() -> None:
    figure, axes, _, channel = grid(6.1)
    tip = beside(channel, diagonally=True)
    shade(figure, axes, [(channel, PALE_GROUT, "channel cell"),
                         (channel & beside(tip, diagonally=True), ORANGE,
                          "ribbon cell (part of the channel)"),
                         (tip, WATER, "tip cell")], "theory-crack-grid")


def wall_laws() -> None:
    figure, axes = panels(1, height=3.2)
    initial, stress, water = 0.1, 2.0, 0.5  # mm and MPa
    stiffness, most_closure, bed = 5.0, 0.3, 4.0  # MPa/mm, mm and MPa/mm
    p = np.linspace(water, 2.6, 211)

    def closure(effective: Any) -> Any:
        return effective / (stiffness + np.maximum(effective, 0) / most_closure)

    axes.plot(p, initial + 0 * p, color=GREEN, linewidth=4, label="rigid")
    axes.plot(p, initial + 2 / bed * np.maximum(p - stress, 0), color=RED,
              label="bed, $k$ = 4 GPa/m")
    axes.plot(p, initial + closure(stress - water) - closure(stress - p), color=BLUE,
              label="Barton-Bandis, $k_n$ = 5 GPa/m, $v_m$ = 0.3 mm")
    axes.axvline(stress, color="0.4", linestyle=":")
    axes.text(stress + 0.02, 0.02, r"normal stress $\sigma_n$")
    axes.set(xlim=(water, 2.6), ylim=(0, 0.42), xlabel="Grout pressure $p$ (MPa)",
             ylabel="Aperture $b$ (mm)")
    axes.legend(loc="upper left")
    save(figure, "theory-wall-laws")


if __name__ == "__main__":
    for draw in (geometry, slot_law, radial_mesh, planar_grid, crack_grid, wall_laws):
        draw()
