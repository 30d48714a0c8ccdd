"""What the scripts that draw the manual's figures share: the program, the cases and one style."""

import json
import os
import pathlib
import subprocess
import tempfile
from typing import Any

import matplotlib
from matplotlib.figure import Figure

ROOT = pathlib.Path(__file__).resolve().parents[2]
CASES = ROOT / "cases"
PROGRAM = os.environ.get("GROUTFLOW", str(ROOT / "build" / "groutflow"))
IMAGES = pathlib.Path(os.environ.get("GROUTFLOW_IMAGES", ROOT / "docs" / "images"))

# Okabe and Ito's colours, which readers who are colour-blind can tell apart.
BLUE, RED, GREEN, ORANGE, PURPLE, SKY = COLOURS = (
    "#0072b2", "#d55e00", "#009e73", "#e69f00", "#cc79a7", "#56b4e9")

matplotlib.rcParams.update({
    "axes.prop_cycle": matplotlib.cycler(color=COLOURS), "axes.grid": True, "grid.alpha": 0.3,
    "axes.spines.top": False, "axes.spines.right": False, "axes.titlesize": 11, "font.size": 10,
    "legend.frameon": False, "lines.markersize": 5})

_work = tempfile.TemporaryDirectory()


def answer(*words: object) -> Any:
    """Runs `groutflow WORDS --json` in a temporary folder, and returns what it printed.

    Warnings are not shown: point sources and coarse meshes give hundreds, as they should.
    """
    done = subprocess.run([PROGRAM, *map(str, words), "--json"], cwd=_work.name,
                          capture_output=True, text=True)
    if done.returncode != 0:
        raise RuntimeError(f"groutflow {' '.join(map(str, words))} failed:\n{done.stderr}")
    return json.loads(done.stdout)


def run(case: str, *overrides: str) -> Any:
    """Solves a file under cases/. The summary's "output" is the full path of a new result file."""
    output = pathlib.Path(tempfile.mkdtemp(dir=_work.name)) / "result.h5"
    return answer("run", CASES / case, "-o", output, *(f"--set={one}" for one in overrides))


def panels(columns: int = 2, rows: int = 1, height: float = 3.3) -> tuple[Figure, Any]:
    """A figure as wide as the manual's text, and its axes."""
    figure = Figure(figsize=(8, height * rows), layout="constrained")
    return figure, figure.subplots(rows, columns)


def save(figure: Figure, name: str) -> None:
    figure.savefig(IMAGES / f"{name}.png", dpi=130, metadata={"Software": None})
