"""The docs describe the program as it is."""

import os
import re
import shlex
import subprocess
import sys

import pytest
from driver import CASES, NANJING, PROGRAM, ROOT, command, environment, groutflow, summary

DOCS = ROOT / "docs"


def test_the_key_reference_is_up_to_date():
    assert (DOCS / "case-keys.md").read_text() == groutflow("keys").stdout, \
        "Run: build/groutflow keys > docs/reference/case-keys.md"


def test_the_h5py_example_runs():
    groutflow("run", NANJING)
    example = re.search(r"```python\n(.*?)```", (DOCS / "output.md").read_text(), re.DOTALL)
    assert example
    assert "2.29 m" in subprocess.check_output([sys.executable, "-c", example[1]], text=True)


@pytest.mark.parametrize("script, tasks", [("study-mpi.sbatch", [0]),
                                           ("study-array.sbatch", [0, 1])])
def test_the_slurm_scripts_run_with_stand_ins_for_slurm(script, tasks):
    launcher = shlex.join(command(ranks=2)[:-1])
    stand_ins = f'module() {{ :; }}; srun() {{ shift; {launcher} "$@"; }}; '
    for task in tasks:
        variables = {**environment(ranks=2), "SLURM_ARRAY_TASK_ID": str(task),
                     "SLURM_ARRAY_TASK_COUNT": "2",
                     "PATH": os.path.dirname(PROGRAM) + os.pathsep + os.environ["PATH"]}
        text = subprocess.check_output(
            ["bash", "-c", stand_ins + '. "$0"', DOCS / "examples" / script,
             CASES / "studies" / "zhang.yaml", "out"], env=variables, text=True)
    assert "24 of 24 cases done" in text


def commands_in(page):
    """Those that start the program. The others build it, or are run by the tests of their own."""
    blocks = re.findall(r"```sh\n(.*?)```", page.read_text(), re.DOTALL)
    lines = "".join(blocks).replace("\\\n", "").splitlines()
    found = (re.match(r"(?:mpirun -n (\d) )?(?:groutflow |\./bootstrap (?=run))(.*)", line)
             for line in lines)
    return [(one[1], shlex.split(one[2], comments=True)) for one in found if one]


PAGES = [page for page in [ROOT / "README.md", *sorted(DOCS.glob("*.md"))] if commands_in(page)]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_commands_of_a_page_run_and_print_what_it_shows(page):
    os.symlink(CASES, "cases")
    printed = "".join(groutflow(*words, ranks=ranks).stdout for ranks, words in commands_in(page))
    assert printed
    for shown in re.findall(r"```\n\n```text\n(.*?)```", page.read_text(), re.DOTALL):
        assert shown in printed


def test_the_case_in_the_readme_runs():
    case = re.search(r"```yaml\n(.*?)```", (ROOT / "README.md").read_text(), re.DOTALL)
    assert case
    with open("case.yaml", "w") as file:
        file.write(case[1])
    assert summary("case.yaml")["stop_reason"] == "rate"


def test_links_lead_somewhere():
    for page in [ROOT / "README.md", *DOCS.glob("*.md")]:
        for link in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text()):
            assert (page.parent / link).exists(), f"{page.name}: {link}"
