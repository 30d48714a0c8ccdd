"""The further solves for never_refuses and extra_take, after pauses and ramps."""

import math
import pathlib
import random

import numpy as np
import pytest
from driver import summary

# Under 2 MPa this grout comes to rest in rock of 40 GPa, and never does in rock of 20 GPa, as the
# independent solution for the state of rest has it. The groundwater adds 0.3 MPa to both pressures.
WATER, FULL = 0.3, 2.3  # MPa
HOLE, APERTURE, VISCOSITY = 0.028, 1e-4, 0.025
JOINT = """\
borehole: {radius: 28 mm}
ground: {normal_stress: 1.8 MPa, water_pressure: 0.3 MPa}
fracture: {model: elastic, aperture: 0.1 mm, youngs_modulus: 20 GPa, poissons_ratio: 0.25}
grout: {viscosity: 25 mPa s, yield_stress: 5 Pa}
output: {snapshots: 0}
numerics: {cells: 16}
"""
STIFF = "fracture.youngs_modulus=40 GPa"


def stage(seconds, pressure=FULL, rate=5):
    """In MPa and L/min. A pair is a ramp, and a rate of None is no ceiling."""
    def ceiling(value, unit):
        start, end = np.broadcast_to(value, 2)
        return f"{{from: {start} {unit}, to: {end} {unit}}}"

    keys = f"duration: {seconds} s, pressure: {ceiling(pressure, 'MPa')}"
    return f"{{{keys}}}" if rate is None else f"{{{keys}, rate: {ceiling(rate, 'L/min')}}}"


def pause(seconds):
    return f"{{duration: {seconds} s, rate: 0}}"


def run(stages, *changes):
    pathlib.Path("case.yaml").write_text(JOINT + f"injection: {{stages: [{', '.join(stages)}]}}\n")
    return summary("case.yaml", *(f"--set={change}" for change in changes))


PUMP = stage(300)


@pytest.mark.parametrize("stages, stop, expected", [
    ([PUMP, pause(86400), PUMP], None, True),
    ([PUMP, pause(86400)], None, True),
    ([PUMP, stage(86400, 0.1), PUMP], None, True),
    ([PUMP, stage(60, 0.1)], None, True),
    ([stage(300, rate=(5, 0))], None, True),
    ([stage(300, rate=(5, 0))], 299.99999, True),
    ([PUMP, stage(30, (FULL, 1)), stage(30, (1, 0)), pause(60)], None, True),
    ([PUMP, stage(60, (FULL, 1)), stage(60, 1, (5, 0))], None, False),
    ([PUMP, stage(60, (FULL, 1))], None, False),
    ([stage(300, (0, FULL))], None, True),
    ([stage(300, (0, FULL))], 200, False),
    ([PUMP, pause(86400), stage(300, 1)], 50000, True),
    ([stage(100.1), stage(200.2), stage(300, 1)], 300.3, True)])
def test_a_joint_never_refuses_by_the_last_ceilings_at_which_the_pump_ran(stages, stop, expected):
    assert run(stages, *([f"stop.time={stop} s"] if stop else []))["never_refuses"] is expected


@pytest.mark.parametrize("seed", range(4))
def test_the_way_to_the_last_ceilings_does_not_matter(seed):
    chance = random.Random(seed)

    def any_stage():
        seconds = 10**chance.uniform(1, 5)
        return chance.choice([
            pause(seconds), stage(seconds, chance.uniform(0, WATER)),
            stage(seconds / 100, (chance.uniform(0, FULL), chance.uniform(0, FULL))),
            stage(seconds / 100, rate=chance.choice([(0, 5), (5, 0)]))])

    shutdown = chance.choice([pause(600), stage(60, rate=(5, 0)), stage(60, (FULL, 0))])
    stages = [any_stage() for _ in range(4)] + [stage(60), shutdown]
    assert run(stages)["never_refuses"] is True
    assert run(stages, STIFF)["never_refuses"] is False


def rigid_take(impulse):
    """Of a Newtonian grout, from the time integral of the pressure above the water's, in MPa s."""
    low, high = HOLE, 1e3
    for _ in range(60):
        front = (low + high) / 2
        reached = front**2 * math.log(front / HOLE) - (front**2 - HOLE**2) / 2
        short = reached < APERTURE**2 * impulse * 1e6 / (6 * VISCOSITY)
        low, high = (front, high) if short else (low, front)
    return math.pi * APERTURE * (front**2 - HOLE**2)


@pytest.mark.parametrize("seed", range(4))
def test_the_extra_take_is_counted_against_a_rigid_joint_under_the_same_stages(seed):
    chance = random.Random(seed)
    ramps = [(FULL, FULL), None, (0.1, 0.1), (0, FULL), (FULL, 0)]
    chance.shuffle(ramps)
    ramps.insert(0, (WATER, FULL))
    stop = chance.uniform(200, 360)
    result = run([stage(60, ramp, None) if ramp else pause(60) for ramp in ramps], STIFF,
                 "grout.yield_stress=0 Pa", f"stop.time={stop} s")
    times = (np.arange(100_000) + 0.5) * stop / 100_000
    start, end = np.array([ramp or (0, 0) for ramp in ramps])[(times // 60).astype(int)].T
    drive = np.maximum(start + (end - start) * (times % 60) / 60 - WATER, 0)
    assert result["volume"] - result["extra_take"] == pytest.approx(
        rigid_take(drive.mean() * stop), rel=1e-3)
    assert result["extra_take"] > 0


def test_a_replayed_record_with_a_gap_and_a_shutdown():
    rows = [(time, FULL) for time in (*range(0, 100, 10), *range(9000, 9100, 10))]
    rows += [(9100, 1.5), (9110, 0.6), (9120, 0), (9130, 0)]
    pathlib.Path("log.csv").write_text(
        "Time [s],Pressure [MPa]\n" + "".join(f"{time},{value}\n" for time, value in rows))
    record = "record={file: log.csv, drive: pressure, gaps: pause}"
    assert run([PUMP], record)["never_refuses"] is True
    assert run([PUMP], record, STIFF)["never_refuses"] is False
