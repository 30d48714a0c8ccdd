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
