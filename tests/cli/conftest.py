import json
import os
import pathlib
import sys

import pytest
from driver import PYTHON_PACKAGES, answer

sys.path.insert(0, PYTHON_PACKAGES)


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def verify_references():
    """The reference values of `groutflow verify`, by benchmark and quantity.

    GROUTFLOW_VERIFY_JSON may name a saved report, which saves the run.
    """
    saved = os.environ.get("GROUTFLOW_VERIFY_JSON")
    report = json.loads(pathlib.Path(saved).read_text()) if saved else answer("verify")
    return {case["name"]: {check["quantity"]: check["reference"] for check in case["checks"]}
            for case in report["cases"]}
