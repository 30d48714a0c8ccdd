"""The docs describe the program as it is."""

import re
import subprocess
import sys

from driver import NANJING, ROOT, groutflow

DOCS = ROOT / "docs"


def test_the_key_reference_is_up_to_date():
    assert (DOCS / "case-keys.md").read_text() == groutflow("keys").stdout, \
        "Run: build/groutflow keys > docs/case-keys.md"


def test_the_h5py_example_runs():
    groutflow("run", NANJING)
    example = re.search(r"```python\n(.*?)```", (DOCS / "output.md").read_text(), re.DOTALL)
    assert example
    assert "2.29 m" in subprocess.check_output([sys.executable, "-c", example[1]], text=True)


def test_links_lead_somewhere():
    for page in [ROOT / "README.md", *DOCS.glob("*.md")]:
        for link in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text()):
            assert (page.parent / link).exists(), f"{page.name}: {link}"
