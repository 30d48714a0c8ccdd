"""Draws the two ends of the ridge that a record leaves when the viscosity is fitted too."""

import tempfile

import h5py

from drawing import BLUE, CASES, RED, answer, panels, save

CASE = CASES / "examples" / "stage.yaml"
RECORD = CASES / "examples" / "stage-synthetic.csv"
# Each key's bounds, and its SI unit.
KEYS = {"fracture.aperture": ("50um..1mm", "m"), "grout.yield_stress": ("1Pa..30Pa", "Pa"),
        "grout.viscosity": ("5cP..100cP", "Pa s")}


def main() -> None:
    fit = answer("fit", CASE, RECORD, "--drive=rate",
                 *(f"--vary={key}={bounds}" for key, (bounds, _) in KEYS.items()))
    figure, (pressure, spread) = panels(height=3.6)
    for end, colour, style in zip(fit["ridges"][0]["ends"], (BLUE, RED), ("-", "--")):
        values = [end["parameters"][key] for key in KEYS]
        label = (f"$b$ = {1e3 * values[0]:.2f} mm, $\\tau_0$ = {values[1]:.1f} Pa, "
                 f"$\\mu$ = {1e3 * values[2]:.0f} mPa s")
        with tempfile.TemporaryDirectory() as folder:
            comparison = answer(
                "compare", CASE, RECORD, "--drive=rate", "-o", f"{folder}/end.h5",
                *(f"--set={key}={value} {KEYS[key][1]}" for key, value in zip(KEYS, values)))
            with h5py.File(comparison["output"]) as file:
                minutes = file["record/time"][1:] / 60
                measured = file["record/measured/pressure"][1:] / 1e6
                pressure.plot(minutes, file["record/computed/pressure"][1:] / 1e6, style,
                              color=colour, label=label)
                spread.plot(file["history/time"][:] / 60, file["history/radius"][:], style,
                            color=colour)
    pressure.plot(minutes, measured, ".", color="0.3", label="synthetic record")
    pressure.set(xlabel="Time (min)", ylabel="Pressure at the fracture (MPa)", xlim=(0, 10),
                 ylim=(0, 4), title="Both fits match the record")
    spread.set(xlabel="Time (min)", ylabel="Radius of the front (m)", xlim=(0, 10), ylim=(0, 12),
               title="Their spreads differ")
    pressure.legend(loc="lower right", fontsize=9)
    save(figure, "fit-ridge")


if __name__ == "__main__":
    main()
