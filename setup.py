"""Lets pip install the Python module and the program. CMake builds both: see docs/install.md."""

import os
import pathlib
import re
import shlex
import shutil
import subprocess
import sys

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = pathlib.Path(__file__).resolve().parent
# Apart from the build folder of ./bootstrap, in case pip runs in a checkout.
BUILD = pathlib.Path("build-pip")


class BuildWithCMake(build_ext):
    def run(self) -> None:
        if not shutil.which("cmake"):
            sys.exit("groutflow is built by CMake, which was not found. See docs/install.md.")
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", str(min(os.cpu_count() or 1, 8)))
        for arguments in (
            ["-S", str(ROOT), "-B", str(BUILD), "-DGROUTFLOW_PYTHON_MODULE=ON",
             f"-DGROUTFLOW_PYTHON={sys.executable}", "-DGROUTFLOW_PYTHON_INSTALL_DIR=.",
             *shlex.split(os.environ.get("GROUTFLOW_CMAKE_ARGS", ""))],
            ["--build", str(BUILD), "--parallel", jobs],
            ["--install", str(BUILD), "--component", "python", "--strip",
             "--prefix", os.path.abspath(self.build_lib)],
        ):
            subprocess.run(["cmake", *arguments], check=True)


setup(
    version=re.findall(r"project\(groutflow VERSION (\S+)",
                       (ROOT / "CMakeLists.txt").read_text())[0],
    packages=[],
    ext_modules=[Extension("groutflow._core", sources=[])],
    data_files=[("bin", [str(BUILD / "groutflow")])],
    cmdclass={"build_ext": BuildWithCMake},
    options={"build": {"build_base": str(BUILD / "setuptools")}},
)
