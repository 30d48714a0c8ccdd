"""The packages, and the library that they hold."""

import os
import pathlib
import re
import shutil
import subprocess
import sys

import pytest
from driver import PROGRAM, ROOT, groutflow, summary

BUILD = pathlib.Path(PROGRAM).parent


def call(*words, **options):
    return subprocess.run([str(word) for word in words], check=True, text=True,
                          stdout=subprocess.PIPE, **options).stdout


def follow_the_manual(heading, folder, **variables):
    """Runs the commands under a heading of the install page, with `folder` as the home too."""
    block = re.search(f"### {heading}\n.*?```sh\n(.*?)```", (ROOT / "docs/install.md").read_text(),
                      re.DOTALL)
    assert block
    call("bash", "-e", "-c", block[1], cwd=folder,
         env={**os.environ, "HOME": str(folder), **variables})


def check_python(python, inside, **variables):
    """The module must come from the installation, and solve the Nanjing test that it holds."""
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    origin, radius = call(python, "-B", "-c", """
import groutflow
result = groutflow.run(groutflow.CASES / "field/nanjing-t2.yaml")
print(groutflow.__file__, result.summary["radius"])
""", env={**environment, **variables}).split()
    package = pathlib.Path(origin).parent
    assert package.is_relative_to(inside) and float(radius) == pytest.approx(2.2918, rel=1e-3)
    assert (package / "py.typed").is_file() and (package / "_core.pyi").is_file()
    assert [path for path in package.rglob("*") if path.is_symlink()] == []
    assert os.fsencode(ROOT) not in next(package.glob("_core.*.so")).read_bytes()


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("package")
    (folder / "build").symlink_to(BUILD)
    follow_the_manual("As a Debian package", folder)
    package = next(folder.glob("*.deb"))
    needs = call("dpkg-deb", "--field", package, "Depends")
    assert "petsc" in needs and "python3-numpy" in needs
    call("dpkg-deb", "--extract", package, folder / "root")
    return folder / "root" / "usr"


def test_the_package_holds_the_module_where_debians_python_looks(prefix):
    check_python(sys.executable, prefix, PYTHONPATH=str(prefix / "lib/python3/dist-packages"))


def test_python_finds_what_cmake_installs_in_a_home(tmp_path):
    (tmp_path / "build").symlink_to(BUILD)
    follow_the_manual("Into a folder, with CMake", tmp_path)
    check_python(sys.executable, tmp_path / ".local", HOME=str(tmp_path))


def test_pip_installs_the_module_and_the_program_from_a_git_url(tmp_path):
    for name in call("git", "ls-files", "--cached", "--others", "--exclude-standard",
                     cwd=ROOT).splitlines():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, tmp_path / name)
    for words in ["init"], ["add", "."], ["commit", "-m", "A copy"]:
        call("git", "-c", "user.name=test", "-c", "user.email=test@localhost", *words)
    # Without optimisation, the build takes less than half as long.
    follow_the_manual("With pip", tmp_path, GROUTFLOW_CMAKE_ARGS="-DCMAKE_BUILD_TYPE=None",
                      PIP_NO_INDEX="1")
    check_python(tmp_path / "grouting/bin/python", tmp_path / "grouting")
    assert "PETSc" in call(tmp_path / "grouting/bin/groutflow", "--version")


def test_the_program_is_configured_where_there_is_no_python():
    done = subprocess.run(["cmake", "-S", ROOT, "-B", "build", "-DGROUTFLOW_PYTHON=/bin/false"],
                          capture_output=True, text=True)
    assert done.returncode == 0 and "The Python module is left out" in done.stderr


def test_the_packaged_program_runs_a_case_and_verifies(prefix):
    program = prefix / "bin" / "groutflow"
    result = summary(prefix / "share/groutflow/cases/field/nanjing-t2.yaml", program=program)
    assert result["radius"] == pytest.approx(2.2918, rel=1e-3)
    assert " 0 failed" in groutflow("verify", program=program).stdout
    assert os.fsencode(ROOT) not in program.read_bytes()


def test_another_project_links_to_the_library(prefix):
    call("cmake", "-S", ROOT / "tests" / "install", "-B", "build", f"-DCMAKE_PREFIX_PATH={prefix}")
    call("cmake", "--build", "build")
    for program in ("build/spread", "build/released"):
        radius = call(program, prefix / "share/groutflow/cases/field/nanjing-t2.yaml")
        assert float(radius) == pytest.approx(2.2918, rel=1e-3)
    dipping = prefix / "share/groutflow/cases/examples/dipping-joint.yaml"
    assert float(call("build/spread", dipping)) == pytest.approx(summary(dipping)["radius"], 1e-5)


def test_only_the_interface_is_installed_and_it_is_whole(prefix):
    include = prefix / "include" / "groutflow"
    headers = {path.relative_to(include).as_posix() for path in include.rglob("*.hpp")}
    assert {name for name in headers if name.startswith("solver/radial")} == {
        "solver/radial/solve.hpp"}
    assert not any(name.startswith(("postproc", "workflows", "solver/control")) for name in headers)
    pathlib.Path("all.cpp").write_text("".join(f'#include "{name}"\n' for name in sorted(headers)))
    call("c++", "-std=c++20", "-fsyntax-only", "-I", include, "all.cpp")
