"""The packages, and the library that they hold."""

import os
import pathlib
import subprocess

import pytest
from driver import PROGRAM, ROOT, groutflow, summary

BUILD = pathlib.Path(PROGRAM).parent


def call(*words):
    return subprocess.run([str(word) for word in words], check=True, text=True,
                          stdout=subprocess.PIPE).stdout


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("package")
    call("cpack", "--config", BUILD / "CPackConfig.cmake", "-G", "DEB", "-B", folder)
    package = next(folder.glob("*.deb"))
    assert "petsc" in call("dpkg-deb", "--field", package, "Depends")
    call("dpkg-deb", "--extract", package, folder / "root")
    return folder / "root" / "usr"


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
