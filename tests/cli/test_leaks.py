"""PETSc has every object back when a command ends."""

import pytest
from driver import CASES, NANJING, groutflow

EXAMPLES = CASES / "examples"
COMMANDS = {
    "bed": (["run", NANJING, "--estimate-error"], 0),
    "elastic": (["run", EXAMPLES / "jacking.yaml"], 0),
    "failing": (["run", NANJING], 1),
    "planar": (["run", CASES / "verification" / "plane-dip.yaml"], 0),
    "curtain": (["run", EXAMPLES / "row-of-holes.yaml", "--set", "stop.time=2 min"], 0),
    "study": (["sweep", CASES / "studies" / "zhang.yaml", "-o", "out"], 0),
    "fit": (["fit", EXAMPLES / "stage.yaml", EXAMPLES / "stage-synthetic.csv", "--starts", "1",
             "--vary", "fracture.aperture=150um..250um"], 0),
}


@pytest.mark.parametrize("name", COMMANDS)
def test_nothing_is_left(name):
    words, status = COMMANDS[name]
    done = groutflow(*words, "--", "-malloc_dump", "-objects_dump", "all",
                     *(["-snes_max_it", "0"] if status else []), status=status)
    printed = done.stdout + done.stderr
    assert "never freed" not in printed and "Total space allocated" not in printed
    assert "bytes" not in printed
