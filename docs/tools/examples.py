"""Runs the examples of a page from top to bottom, in a new folder, as its reader would.

    python3 docs/tools/examples.py PAGE.md... [--pictures] [--show] [--keep FOLDER]

`sh` blocks run in bash, and a page's `python` blocks share one interpreter. A `text` block directly
after either must be part of what it printed; a line "..." stands for any lines. A comment on the
line before a block or a picture changes that:

    <!-- save: NAME -->       the block is a file, and is saved under this name
    <!-- fails -->            the block shows an error, and must fail
    <!-- needs: FILE -->      the block reads a file of GROUTFLOW_FIELD_DATA, and is skipped without
    <!-- run by: TEST -->     the block installs or builds, and this file of the project runs it
    <!-- picture: FILE -->    the examples have drawn the picture; --pictures copies it to the page
"""

import argparse
import contextlib
import dataclasses
import io
import os
import pathlib
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator

ROOT = pathlib.Path(__file__).resolve().parents[2]
sys.path.append(str(ROOT / "tests" / "cli"))

from driver import FIELD_DATA, MPI_ENVIRONMENT, PROGRAM, PYTHON_PACKAGES  # noqa: E402

ELEMENT = re.compile(
    r"^(?:<!-- (?P<mark>[a-z ]+?)(?:: (?P<value>\S+))? -->\n)?"
    r"(?:```(?P<language>\w*)\n(?P<code>.*?)^```\n(?:\n```text\n(?P<shown>.*?)^```\n)?"
    r"|!\[[^\]]*\]\((?P<image>[^)]+)\))", re.DOTALL | re.MULTILINE)


@dataclasses.dataclass
class Element:
    """A block of code, or a picture."""

    line: int
    mark: str | None
    value: str
    language: str | None
    code: str
    shown: str | None
    image: str


class ExampleError(Exception):
    """An example does not do what its page says."""


def elements(page: pathlib.Path) -> Iterator[Element]:
    text = page.read_text()
    if passed_over := re.search(r"^(?: +```(?:sh|python)|```(?:bash|shell|console|py))$", text,
                                re.MULTILINE):
        sys.exit(f"{page}: the block {passed_over[0]} would not be run. Start it with ```sh or "
                 "```python, in the first column.")
    for found in ELEMENT.finditer(text):
        yield Element(text.count("\n", 0, found.start()) + 1, found["mark"], found["value"] or "",
                      found["language"], found["code"] or "", found["shown"], found["image"] or "")


def run_shell(code: str) -> tuple[bool, str]:
    stand_ins = pathlib.Path(__file__).with_name("stand-ins.sh")
    done = subprocess.run(["bash", "-e", "-o", "pipefail", "-c", f'. "$0"\n{code}', stand_ins],
                          env={**os.environ, **MPI_ENVIRONMENT}, text=True, timeout=900,
                          stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT)
    return done.returncode == 0, done.stdout


def run_python(code: str, names: dict[str, object]) -> tuple[bool, str]:
    printed = io.StringIO()
    with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(printed):
        try:
            exec(code, names)
        except Exception as error:
            return False, f"{printed.getvalue()}{type(error).__name__}: {error}\n"
    return True, printed.getvalue()


def contains(printed: str, shown: str) -> bool:
    parts = re.split(r"^\.\.\.\n", shown, flags=re.MULTILINE)
    return re.search(".*".join(map(re.escape, parts)), printed, re.DOTALL) is not None


def run_block(block: Element, names: dict[str, object]) -> str:
    succeeded, printed = (run_shell(block.code) if block.language == "sh"
                          else run_python(block.code, names))
    if succeeded == (block.mark == "fails"):
        raise ExampleError(f"it {'did not fail' if succeeded else 'failed'}:\n{printed}")
    if block.shown and not contains(printed, block.shown):
        raise ExampleError(f"the page shows\n{block.shown}but it printed\n{printed}")
    return printed


def follow(element: Element, page: pathlib.Path, names: dict[str, object], pictures: bool) -> str:
    """Does what the element tells the reader to do, and returns what that printed."""
    if element.mark == "save":
        pathlib.Path(element.value).write_text(element.code)
    elif element.mark == "run by":
        if not (ROOT / element.value).is_file():
            raise ExampleError(f"there is no {element.value}")
    elif element.mark == "picture":
        if not os.path.isfile(element.value):
            raise ExampleError(f"the examples have not drawn {element.value}")
        if pictures:
            shutil.copyfile(element.value, page.parent / element.image)
    elif element.mark == "needs":
        if (FIELD_DATA / element.value).is_file():
            shutil.copyfile(FIELD_DATA / element.value, element.value)
            return run_block(element, names)
    elif element.mark not in (None, "fails"):
        raise ExampleError(f"unknown mark: {element.mark}")
    elif element.language in ("sh", "python"):
        return run_block(element, names)
    return ""


def run_page(page: pathlib.Path, folder: pathlib.Path, pictures: bool, show: bool) -> None:
    os.chdir(folder)
    shutil.copytree(ROOT / "cases", "cases", dirs_exist_ok=True)
    shutil.copytree(ROOT / "docs" / "examples", "docs/examples", dirs_exist_ok=True)
    names: dict[str, object] = {"__name__": "__main__"}
    for element in elements(page):
        try:
            printed = follow(element, page, names, pictures)
        except ExampleError as error:
            sys.exit(f"{page}:{element.line}: {error}")
        if show and printed:
            print(f"--- line {element.line}\n{printed}", end="")


def full_path(name: str) -> pathlib.Path:
    return pathlib.Path(name).resolve()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("pages", nargs="+", type=full_path)
    parser.add_argument("--pictures", action="store_true", help="renew the page's pictures")
    parser.add_argument("--show", action="store_true", help="print what each block prints")
    parser.add_argument("--keep", type=full_path, help="work in this folder, and keep it")
    arguments = parser.parse_args()

    build = os.path.dirname(os.path.abspath(PROGRAM))
    # The examples' python3 is this one, which has the packages that they need.
    os.environ["PATH"] = os.pathsep.join(
        [build, os.path.dirname(sys.executable), os.environ["PATH"]])
    os.environ.update(PYTHONPATH=PYTHON_PACKAGES, MPLBACKEND="Agg")
    sys.path.insert(0, PYTHON_PACKAGES)
    if arguments.keep:
        os.makedirs(arguments.keep, exist_ok=True)
    for page in arguments.pages:
        with tempfile.TemporaryDirectory() as folder:
            run_page(page, arguments.keep or full_path(folder),
                     arguments.pictures, arguments.show)


if __name__ == "__main__":
    main()
