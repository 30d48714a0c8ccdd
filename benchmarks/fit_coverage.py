"""Fits synthetic records, and counts how often the 95 % intervals hold the truth.

Each seed draws a joint, a grout and a pump. The pump meets its ceilings on rate, pressure and GIN
in turn. The record comes from Buckingham's slot law by quadrature, not from the solver. Aperture,
yield stress and viscosity are then fitted together, which leaves a ridge. With --known-viscosity
the intervals are narrow, and test the model of the noise.
"""

import argparse
import bisect
import dataclasses
import json
import math
import pathlib
import random
import resource
import statistics
import subprocess
import tempfile
from collections.abc import Callable

from places import PROGRAM

BOREHOLE, WATER = 0.028, 4e5  # m, Pa
TIMES = range(10, 1801, 10)
NOISE = 0.02
BOUNDS = {"fracture.aperture": "50um..1mm", "grout.yield_stress": "0.5Pa..40Pa",
          "grout.viscosity": "5cP..200cP"}
# What is replayed, and the correlation of the noise from row to row.
KINDS = {"ceilings": ("none", 0.0), "pressure": ("pressure", 0.0), "rate": ("rate", 0.0),
         "correlated": ("none", 0.6)}


def root(function: Callable[[float], float], low: float, high: float) -> float:
    """Of a rising function, by the Illinois method."""
    at_low, at_high = function(low), function(high)
    while abs(high - low) > 1e-10 * high and at_high != 0:
        new = high - at_high * (high - low) / (at_high - at_low)
        at_new = function(new)
        low, at_low = (high, at_high) if at_new * at_high < 0 else (low, at_low / 2)
        high, at_high = new, at_new
    return high


@dataclasses.dataclass
class Stage:
    """In SI units."""
    aperture: float
    yield_stress: float
    viscosity: float
    pressure: float
    rate: float = math.inf
    gin: float = math.inf

    def radius(self, volume: float) -> float:
        return math.sqrt(BOREHOLE**2 + volume / (math.pi * self.aperture))

    def wall_stress(self, flux: float) -> float:
        """The largest root of Buckingham's cubic."""
        third = (6 * self.viscosity * flux / self.aperture**2 + 1.5 * self.yield_stress) / 3
        angle = math.acos(max(1 - self.yield_stress**3 / (4 * third**3), -1))
        return third * (1 + 2 * math.cos(angle / 3))

    def pressure_for(self, rate: float, volume: float) -> float:
        """By Simpson's rule in the logarithm of the radius."""
        panels = 32
        step = math.log(self.radius(volume) / BOREHOLE) / panels
        total = 0.0
        for i in range(panels + 1):
            r = BOREHOLE * math.exp(i * step)
            weight = 1 if i in (0, panels) else 2 + 2 * (i % 2)
            total += weight * r * self.wall_stress(rate / (2 * math.pi * r))
        return WATER + 2 * total * step / (3 * self.aperture)

    def pump(self, volume: float) -> tuple[float, float]:
        """The pressure and the rate under the ceilings."""
        ceiling = min(self.pressure, self.gin / volume)
        needed = self.pressure_for(self.rate, volume)
        if needed <= ceiling:
            return needed, self.rate
        return ceiling, root(lambda rate: self.pressure_for(rate, volume) - ceiling, 0, self.rate)

    def volumes(self, times: list[float]) -> list[float]:
        """By the midpoint rule for the integral of dV / Q, in steps of about 1 % of the time."""
        clock, taken = [1.0], [self.rate]  # the rate's ceiling binds for the first seconds
        rate = self.rate
        while clock[-1] < times[-1]:
            step = 0.01 * clock[-1] * rate
            rate = self.pump(taken[-1] + step / 2)[1]
            clock.append(clock[-1] + step / rate)
            taken.append(taken[-1] + step)
        found = []
        for time in times:
            i = bisect.bisect_left(clock, time)
            share = (time - clock[i - 1]) / (clock[i] - clock[i - 1])
            found.append(taken[i - 1] + share * (taken[i] - taken[i - 1]))
        return found


def random_stage(draw: random.Random) -> Stage:
    def between(low: float, high: float) -> float:
        return low * math.pow(high / low, draw.random())

    stage = Stage(between(1.2e-4, 3.5e-4), between(3, 12), between(0.015, 0.05), between(2e6, 4e6))
    pressure_time, gin_time = between(5, 300), between(480, 1200)
    stage.rate = root(
        lambda rate: stage.pressure_for(rate, rate * pressure_time) - stage.pressure, 1e-9, 1e-1)
    stage.gin = stage.pressure * stage.volumes([gin_time])[0]
    return stage


def write_inputs(folder: pathlib.Path, seed: int, correlation: float) -> dict[str, float]:
    """Writes case.yaml and record.csv, and returns the truth."""
    draw = random.Random(seed)
    stage = random_stage(draw)
    volumes = stage.volumes(list(TIMES))
    errors = [draw.gauss(0, NOISE), draw.gauss(0, NOISE)]
    lines = ["time [s],pressure [Pa],rate [m3/s]"]
    for time, volume in zip(TIMES, volumes):
        errors = [correlation * error + draw.gauss(0, NOISE * math.sqrt(1 - correlation**2))
                  for error in errors]
        pressure, rate = stage.pump(volume)
        lines.append(f"{time},{pressure * (1 + errors[0]):.6e},{rate * (1 + errors[1]):.6e}")
    (folder / "record.csv").write_text("\n".join(lines) + "\n")
    (folder / "case.yaml").write_text(
        f"borehole: {{radius: {BOREHOLE} m}}\nground: {{water_pressure: {WATER:.0f} Pa}}\n"
        "fracture: {model: rigid, aperture: 0.1 mm}\n"
        "grout: {viscosity: 30 mPa s, yield_stress: 3 Pa}\n"
        f"injection: {{rate: {stage.rate:.9e} m3/s, pressure: {stage.pressure:.9e} Pa, "
        f"gin: {stage.gin / 100:.9e} bar L}}\n")
    return {"fracture.aperture": stage.aperture, "grout.yield_stress": stage.yield_stress,
            "grout.viscosity": stage.viscosity, "radius": stage.radius(volumes[-1]),
            "volume": volumes[-1]}


@dataclasses.dataclass
class Outcome:
    held: dict[str, bool]
    width: float  # of the spread's interval, against the truth
    ridge: bool
    converged: bool
    runs: int
    seconds: float  # of processor time


def processor_time() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def trial(kind: str, seed: int, known_viscosity: bool) -> Outcome:
    drive, correlation = KINDS[kind]
    with tempfile.TemporaryDirectory() as folder:
        truth = write_inputs(pathlib.Path(folder), seed, correlation)
        words = []
        if known_viscosity:
            words.append(f"--set=grout.viscosity={truth.pop('grout.viscosity'):.9e} Pa s")
        words += [f"--vary={key}={bounds}" for key, bounds in BOUNDS.items() if key in truth]
        started = processor_time()
        done = subprocess.run(
            [PROGRAM, "fit", "case.yaml", "record.csv", *words, "--drive", drive, "--json"],
            cwd=folder, capture_output=True, text=True)
    if not done.stdout:
        raise RuntimeError(f"seed {seed}: {done.stderr}")
    fit = json.loads(done.stdout)
    found = {**fit["parameters"], **fit["predictions"]}
    return Outcome({name: found[name]["low"] <= value <= found[name]["high"]
                    for name, value in truth.items()},
                   (fit["spread"]["high"] - fit["spread"]["low"]) / truth["radius"],
                   bool(fit["ridges"]), fit["converged"], fit["runs"], processor_time() - started)


def summary(outcomes: list[Outcome]) -> str:
    held = ", ".join(f"{name} {sum(one.held[name] for one in outcomes)}"
                     for name in outcomes[0].held)
    seconds = [one.seconds for one in outcomes]
    return (f"of {len(outcomes)} records the intervals hold {held}; "
            f"{sum(one.ridge for one in outcomes)} ridges, "
            f"{sum(not one.converged for one in outcomes)} not converged; the spread's interval "
            f"is {statistics.median(one.width for one in outcomes):.1%} wide; median "
            f"{statistics.median(one.runs for one in outcomes):.0f} runs and "
            f"{statistics.median(seconds):.1f} s, at most {max(seconds):.1f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("records", type=int, nargs="?", default=100, help="of each kind")
    parser.add_argument("--first-seed", type=int, default=1000)
    parser.add_argument("--kinds", nargs="+", choices=KINDS, default=["ceilings"])
    parser.add_argument("--known-viscosity", action="store_true")
    arguments = parser.parse_args()
    seeds = range(arguments.first_seed, arguments.first_seed + arguments.records)
    for kind in arguments.kinds:
        outcomes = [trial(kind, seed, arguments.known_viscosity) for seed in seeds]
        print(f"{kind}: {summary(outcomes)}", flush=True)


if __name__ == "__main__":
    main()
