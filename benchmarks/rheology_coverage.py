"""Counts how often the intervals of `groutflow rheology` hold the truth of synthetic flow curves.

usage: python3 benchmarks/rheology_coverage.py [CURVES [SEED]]    500 of each kind unless given
"""

import collections
import json
import pathlib
import random
import subprocess
import sys
import tempfile

from places import PROGRAM


def draw_curve(draw: random.Random, law: str, even_noise: bool) -> tuple[str, dict[str, float]]:
    """It has 10 to 40 rates, evenly spaced or in even ratios, and 0.5 to 3 % of noise."""
    index = 1 if law == "bingham" else draw.uniform(0.5, 1.5)
    yield_stress, highest = draw.uniform(2, 30), draw.uniform(80, 500)
    consistency = yield_stress * draw.uniform(1, 8) / highest**index
    count, noise, linear = draw.randint(10, 40), draw.uniform(0.005, 0.03), draw.random() < 0.5
    text = "Shear rate [1/s],Shear stress [Pa]\n"
    for i in range(count):
        rate = highest * (i + 1) / count if linear else highest**(i / (count - 1))
        stress = yield_stress + consistency * rate**index
        text += f"{rate},{draw.gauss(stress, noise * (yield_stress if even_noise else stress))}\n"
    if law == "bingham":
        return text, {"yield_stress": yield_stress, "viscosity": consistency}
    return text, {"yield_stress": yield_stress, "consistency": consistency, "flow_index": index}


def main() -> None:
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 500
    draw = random.Random(int(sys.argv[2]) if len(sys.argv) > 2 else 1)
    with tempfile.TemporaryDirectory() as folder:
        path = pathlib.Path(folder, "curve.csv")
        for law in ("bingham", "herschel_bulkley"):
            for even_noise in (True, False):
                held: collections.Counter[str] = collections.Counter()
                for _ in range(count):
                    text, truth = draw_curve(draw, law, even_noise)
                    path.write_text(text)
                    fit = json.loads(subprocess.check_output(
                        [PROGRAM, "rheology", path, "--json"], stderr=subprocess.DEVNULL))
                    for name, (low, high) in fit[law]["intervals"].items():
                        held[name] += low <= truth[name] <= high
                shares = ", ".join(f"{name} {100 * held[name] / count:.1f} %" for name in held)
                print(f"{law}, {'even' if even_noise else 'growing'} noise: {shares}", flush=True)


if __name__ == "__main__":
    main()
