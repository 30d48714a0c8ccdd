"""Draws the plots of a report with matplotlib."""

import math
from typing import Any

import numpy

from .fields import optional_module, to_array

# The compiled part describes a plot in dicts, in the units that its axes show.
Description = dict[str, Any]


def _literal(text: str) -> str:
    """matplotlib typesets what is between dollar signs, and hides a label that starts with _."""
    return (" " if text.startswith("_") else "") + text.replace("$", r"\$")


def _draw_curve(axes: Any, curve: Description) -> None:
    x, y, far = (to_array(curve[name]) for name in ("x", "y", "far"))
    look = {"color": "#" + curve["colour"], "label": _literal(curve["label"]) or None}
    if not x.size:
        return
    if curve["style"] == "band":
        axes.fill_between(x, y, far, alpha=0.25, linewidth=0, **look)
    elif curve["style"] == "bar":
        axes.barh(y, far - x, 0.3, x, edgecolor=look["color"], linewidth=2, **look)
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


def draw(axes: Any, plot: Description) -> None:
    if "map" in plot:
        _draw_map(axes, plot["map"])
    else:
        axes.grid(alpha=0.3)
    for contour in plot["contours"]:
        _draw_contour(axes, contour)
    for curve in plot["curves"]:
        _draw_curve(axes, curve)
    for number, (start, end) in enumerate(plot["shaded"]):
        axes.axvspan(start, end, color="#fbe3d5", zorder=0,
                     label=None if number else plot["shaded_label"])
    _set_axis(axes, "x", plot["x"])
    _set_axis(axes, "y", plot["y"])
    if plot["to_scale"]:
        axes.set_aspect("equal")
    axes.set_title(_literal(plot["title"]))
    if axes.get_legend_handles_labels()[0]:
        axes.legend(fontsize="small")


def figure_of(plots: list[Description]) -> Any:
    columns = min(len(plots), 2)
    rows = math.ceil(len(plots) / columns)
    figure = optional_module("matplotlib.pyplot").figure(figsize=(5 * columns, 3.6 * rows),
                                                         layout="constrained")
    for number, plot in enumerate(plots, 1):
        draw(figure.add_subplot(rows, columns, number), plot)
    return figure
