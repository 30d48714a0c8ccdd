"""The manual describes the program as it is."""

import os
import re
import subprocess
import sys

import pytest
from driver import ROOT, groutflow

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(DOCS.rglob("*.md"))]


def call_tool(name, *words):
    done = subprocess.run([sys.executable, "-B", DOCS / "tools" / name, *words], text=True,
                          capture_output=True, stdin=subprocess.DEVNULL)
    return done.returncode, done.stdout + done.stderr


@pytest.mark.parametrize(
    "page", [page for page in PAGES if re.search("```(sh|python)\n", page.read_text())],
    ids=lambda page: str(page.relative_to(ROOT)))
def test_the_examples_of_a_page_run_and_print_what_it_shows(page):
    assert call_tool("examples.py", page) == (0, "")


@pytest.mark.parametrize("text, complaint", [
    ("```sh\ngroutflow run missing.yaml\necho on\n```\n", "it failed"),
    ("```python\nprint(1)\n```\n\n```text\n2\n```\n", "the page shows"),
    ("<!-- fails -->\n```sh\ntrue\n```\n", "it did not fail"),
    ("<!-- picture: a.png -->\n![](b.png)\n", "have not drawn"),
    ("- a list\n\n  ```sh\n  true\n  ```\n", "would not be run"),
    ("```bash\ntrue\n```\n", "would not be run")])
def test_a_wrong_example_is_found(text, complaint):
    with open("page.md", "w") as file:
        file.write(text)
    status, printed = call_tool("examples.py", "page.md")
    assert status == 1 and complaint in printed


def test_the_generated_reference_is_up_to_date():
    assert call_tool("references.py", "--check") == (0, "")


def test_the_key_reference_names_what_each_key_takes():
    text = groutflow("keys").stdout
    assert "as its parent" not in text
    for row in ("`plane.map.file` | file name |", "`plane.holes.name` | text |",
                "`injection.stages.rate.from` | flow rate (", "`plane.holes.stop` | keys |"):
        assert row in text


def test_links_lead_somewhere_and_every_image_is_shown():
    linked = set()
    for page in [*PAGES, ROOT / "tests" / "README.md"]:
        for link in re.findall(r"\]\((?!https?:)([^)#\s]+)", page.read_text()):
            assert (page.parent / link).exists(), f"{page.name}: {link}"
            linked.add(os.path.normpath(page.parent / link))
    assert [image.name for image in (DOCS / "images").iterdir() if str(image) not in linked] == []
