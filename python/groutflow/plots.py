"""Draws the plots of a report with matplotlib."""

import itertools
import math
from collections.abc import Iterator
from typing import Any

import numpy

from .errors import InputError
from .fields import optional_module, to_array

# The compiled part describes a plot in dicts, in the units that its axes show.
Description = dict[str, Any]

_SECONDS = {"Time (s)": 1, "Time (min)": 60, "Time (h)": 3600}


def _literal(text: str) -> str:
    """matplotlib typesets what is between dollar signs, and hides a label that starts with _."""
    return (" " if text.startswith("_") else "") + text.replace("$", r"\$")


def _draw_curve(axes: Any, curve: Description, x_factor: float) -> None:
    x, y, far = (to_array(curve[name]) for name in ("x", "y", "far"))
    x = x * x_factor
    look = {"color": curve["colour"], "label": _literal(curve["label"]) or None}
    if not numpy.isfinite(x + y).any():
        return
    if curve["style"] == "band":
        axes.fill_between(x, y, far, alpha=0.25, linewidth=0, **look)
    elif curve["style"] == "bar":
        axes.barh(y, far - x, 0.3, x, edgecolor=look["color"], linewidth=2,
                  fill="hollow" not in curve, **look)
    elif curve["style"] == "dots":
        axes.plot(x, y, "o", markersize=2 if x.size > 150 else 4, **look)
    else:
        axes.plot(x, y, "--" if curve["style"] == "dashes" else "-", **look)


def _grid(raster: Description) -> tuple[numpy.ndarray, numpy.ndarray, numpy.ndarray]:
    values = to_array(raster["values"]).reshape(-1, raster["columns"])
    rows, columns = values.shape
    return (raster["x"] + raster["cell"] * numpy.arange(columns),
            raster["y"] + raster["cell"] * numpy.arange(rows), values)


def _bounds(axis: Description) -> list[float | None]:
    """An end that the description leaves open is None."""
    low, high = axis["low"], axis["high"]
    return [low if math.isfinite(low) else None,
            high if math.isfinite(high) and high > low else None]


def _draw_map(axes: Any, colour_map: Description) -> None:
    scale = colour_map["scale"]
    low, high = _bounds(scale)
    colors = optional_module("matplotlib.colors")
    norm = (colors.LogNorm if scale["logarithmic"] else colors.Normalize)(low, high)
    mesh = axes.pcolormesh(*_grid(colour_map["raster"]), norm=norm, cmap="GnBu", shading="nearest",
                           rasterized=True)
    axes.figure.colorbar(mesh, ax=axes, label=_literal(scale["label"]))


def _draw_contour(axes: Any, contour: Description) -> None:
    x, y, values = _grid(contour["raster"])
    if numpy.nanmin(values) < contour["level"] < numpy.nanmax(values):
        colour = "#" + contour["colour"]
        axes.contour(x, y, values, [contour["level"]], colors=colour)
        axes.plot([], [], color=colour, label=_literal(contour["label"]) or None)


def _set_axis(axes: Any, name: str, axis: Description) -> None:
    axes.set(**{f"{name}label": _literal(axis["label"])})
    if axis["logarithmic"]:
        axes.set(**{f"{name}scale": "log"})
    count = len(axis["categories"])
    if count:
        getattr(axes, f"set_{name}ticks")(range(count), map(_literal, axis["categories"]))
    axes.set(**{f"{name}lim": (-0.6, count - 0.4) if count else _bounds(axis)})


def _widen_axis(axes: Any, name: str, before: tuple[float, float]) -> None:
    """Makes room for more curves. An axis that started at zero still does."""
    axes.autoscale(axis=name)
    low, high = getattr(axes, f"get_{name}lim")()
    from_zero = before[0] == 0 and getattr(axes.dataLim, f"{name}min") >= 0
    axes.set(**{f"{name}lim": (0 if from_zero else min(low, before[0]), max(high, before[1]))})


def _x_factor(axes: Any, plot: Description) -> float:
    """Converts x to the unit of the curves that the axes hold. Refuses any other quantity."""
    theirs = axes.get_xlabel(), axes.get_ylabel()
    own = _literal(plot["x"]["label"]), _literal(plot["y"]["label"])
    if theirs[0] in _SECONDS and own[0] in _SECONDS and theirs[1] in ("", own[1]):
        return _SECONDS[own[0]] / _SECONDS[theirs[0]]
    if any(one not in ("", other) for one, other in zip(theirs, own)):
        raise InputError(f'ax holds a plot of "{theirs[1]}" against "{theirs[0]}", and this is one '
                         f'of "{own[1]}" against "{own[0]}"\n  Give it axes of its own.')
    return 1


def _beside_others(axes: Any, curves: list[Description], label: str) -> Iterator[Description]:
    """Gives a result's curves its name and the next colours. A lone dashed limit takes its first
    colour, and several keep their own."""
    first = len(axes.containers) + sum(line.get_linestyle() != "--" for line in axes.lines)
    colours = (f"C{number}" for number in itertools.count(first))
    lone = sum(curve["style"] == "dashes" for curve in curves) == 1
    for curve in curves:
        dashed = curve["style"] == "dashes"
        colour = next(colours) if not dashed else f"C{first}" if lone else curve["colour"]
        names = [label, curve["label"]] if curve["label"] or not dashed else []
        yield {**curve, "colour": colour, "label": ": ".join(filter(None, names)), "hollow": True}


def _add_legend(axes: Any) -> None:
    """A long legend stands beside the plot, so that it hides no curve."""
    count = len(axes.get_legend_handles_labels()[0])
    if count:
        axes.legend(fontsize="small",
                    **({"loc": "upper left", "bbox_to_anchor": (1, 1)} if count > 4 else {}))


def draw(axes: Any, plot: Description, label: str = "") -> None:
    shared = axes.has_data()
    x_factor = _x_factor(axes, plot) if shared else 1
    before = {"x": axes.get_xlim(), "y": axes.get_ylim()} if shared else {}
    if "map" in plot:
        _draw_map(axes, plot["map"])
    else:
        axes.grid(alpha=0.3)
    for contour in plot["contours"]:
        _draw_contour(axes, contour)
    curves = [{**curve, "colour": "#" + curve["colour"]} for curve in plot["curves"]]
    for curve in list(_beside_others(axes, curves, label)) if shared or label else curves:
        _draw_curve(axes, curve, x_factor)
    for number, (start, end) in enumerate(plot["shaded"]):
        axes.axvspan(start * x_factor, end * x_factor, color="#fbe3d5", zorder=0,
                     label=None if number else plot["shaded_label"])
    for name in "xy":
        if shared and getattr(axes, f"get_{name}label")():
            _widen_axis(axes, name, before[name])
        else:
            _set_axis(axes, name, plot[name])
    if plot["to_scale"]:
        axes.set_aspect("equal")
    axes.set_title(_literal(plot["title"]))
    _add_legend(axes)


def figure_of(plots: list[Description], label: str) -> Any:
    columns = min(len(plots), 2)
    rows = math.ceil(len(plots) / columns)
    figure = optional_module("matplotlib.pyplot").figure(figsize=(5 * columns, 3.6 * rows),
                                                         layout="constrained")
    for number, plot in enumerate(plots, 1):
        draw(figure.add_subplot(rows, columns, number), plot, label)
    return figure
