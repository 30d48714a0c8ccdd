"""Draws the figures of the guides on pumps and on stages."""

import h5py
import numpy as np
from drawing import BLUE, GREEN, ORANGE, SKY, panels, run, save

GREY = "#555555"


def pump_limits() -> None:
    """The rate, pressure and GIN limits govern in turn."""
    summary = run("examples/cement-gin.yaml", "injection.rate=4 L/min", "numerics.refinement=4")
    with h5py.File(summary["output"]) as file:
        history = {name: values[:] for name, values in file["history"].items()}
    minutes, litres = history["time"] / 60, history["volume"] * 1e3
    bars, rate = history["pressure"] / 1e5, history["rate"] * 6e4

    figure, (in_time, envelope) = panels()
    takes = np.linspace(0, 220, 441)[1:]
    envelope.plot(takes, np.minimum(20, 2500 / takes), "--", color=GREY, linewidth=1)
    for limit, (name, colour) in enumerate([("rate", GREEN), ("pressure", BLUE), ("GIN", ORANGE)]):
        steps = np.flatnonzero(history["limit"] == limit)
        part = slice(max(steps[0] - 1, 0), steps[-1] + 1)
        in_time.plot(minutes[part], rate[part], color=colour, linewidth=2.5, label=f"{name} limit")
        envelope.plot(litres[part], bars[part], color=colour, linewidth=2.5)
    in_time.axhline(1, linestyle="--", color=GREY, linewidth=1)
    in_time.text(1, 1.08, "stop.rate", color=GREY)
    in_time.set(xlabel="Time (min)", ylabel="Rate (L/min)", xlim=(0, 70), ylim=(0, 4.5))
    in_time.legend(title="Governed by the")
    envelope.text(4, 20.5, "20 bar", color=GREY)
    envelope.text(158, 17, "2500 bar L", color=GREY)
    envelope.set(xlabel="Take (L)", ylabel="Pressure (bar)", xlim=(0, 220), ylim=(0, 22.5))
    save(figure, "pump-limits")


def dam_stage() -> None:
    """Where each mix lies in each joint at the end of the stage."""
    summary = run("examples/dam-stage.yaml")
    with h5py.File(summary["output"]) as file:
        mixes = file["mixes/name"].asstr()[:]
        time, takes = file["history/time"][:], file["joints/history/volume"][:]
        areas, apertures = (file[f"joints/profiles/{name}"][:, -1] for name in ("area", "aperture"))
        hole_radius = file["joints/profiles/radius"][0, -1, 0]
    arrivals = [0, *(mix["time"] for mix in summary["mixes"])]

    figure, axes = panels(columns=1, height=2.5)
    for row, joint in enumerate(summary["joints"]):
        # The front of a mix encloses all the grout that has entered since that mix arrived.
        enclosed = takes[-1, row] - np.interp(arrivals, time, takes[:, row])
        area = np.interp(enclosed, np.cumsum(areas[row] * apertures[row]), np.cumsum(areas[row]))
        for mix, front, colour in zip(mixes, np.sqrt(area / np.pi + hole_radius**2),
                                      (SKY, BLUE, "#00304d")):
            axes.barh(row, front, height=0.6, color=colour, label=None if row else f"mix {mix}")
        axes.text(joint["radius"] + 0.15, row, f"{joint['radius']:.1f} m", va="center")
    axes.set_yticks(range(len(summary["joints"])), [
        f"{joint['name']}\n{joint['count']} × {1e3 * joint['initial_aperture']:g} mm"
        for joint in summary["joints"]])
    axes.invert_yaxis()
    axes.set(xlabel="Distance from the hole (m)", xlim=(0, 18), axisbelow=True)
    axes.grid(False, axis="y")
    axes.legend(loc="lower right")
    save(figure, "dam-stage")


if __name__ == "__main__":
    pump_limits()
    dam_stage()
