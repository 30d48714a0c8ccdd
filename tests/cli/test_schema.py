"""The schemas accept every file that we ship or show, and find the usual mistakes."""

import functools
import json
import re

import jsonschema
import pytest
import yaml  # type: ignore[import]
from driver import CASES, NANJING, ROOT, groutflow, saved


@functools.cache
def validator(kind):
    schema = json.loads(groutflow("keys", "--schema", *([kind] if kind != "case" else [])).stdout)
    jsonschema.Draft7Validator.check_schema(schema)
    return jsonschema.Draft7Validator(schema)


def kind_of(document):
    marks = {"base": "study", "observations": "observations", "borehole": "case"}
    return next((kind for key, kind in marks.items() if key in document), "site")


def problems(document):
    return [error.message for error in validator(kind_of(document)).iter_errors(document)]


def test_every_shipped_file_and_every_file_of_the_manual_is_valid():
    texts = [path.read_text() for path in CASES.rglob("*.yaml")]
    for page in (ROOT / "docs").rglob("*.md"):
        texts += re.findall(r"save: \S+ -->\n```yaml\n(.*?)```", page.read_text(), re.DOTALL)
    documents = [yaml.safe_load(text) for text in texts]
    assert {kind_of(one) for one in documents} == {"case", "study", "site", "observations"}
    assert [problem for one in documents for problem in problems(one)] == []


@pytest.mark.parametrize("section, value", [
    ("borehole", {"radius": 0.028}), ("borehole", {"radius": "1e-3"}), ("borehole", {}),
    ("borehole", {"radius": "28 mm", "diameter": "56 mm"}), ("fracture", {"model": "stiff"}),
    ("grout", {"viscosity": {"law": "linear"}}),
    ("grout", {"viscosity": {"law": "power", "initial": 1}}),
    ("injection", {"stages": [{"duration": "1 min", "rate": {"from": "0", "til": "2 L/min"}}]}),
    ("numerics", {"cells": -4}), ("numerics", {"adapt": "perhaps"}), ("stop", "1 min"),
    ("plane", {"size": "9 m", "cell": "1 m", "holes": [{"position": ["0 m"]}]}),
    ("plane", {"size": "9 m", "cell": "1 m", "holes": [{"injection": {"flow": "1 L/min"}}]}),
    ("pump", {"rate": "1 L/min"})])
def test_the_schema_refuses_what_the_program_refuses(section, value):
    document = {**yaml.safe_load(NANJING.read_text()), section: value}
    assert problems(document)
    groutflow("check", saved(yaml.safe_dump(document), "case.yaml"), status=2)


def test_a_key_has_its_meaning_unit_and_range_for_the_editor():
    sections = validator("case").schema["properties"]
    assert sections["borehole"]["properties"]["radius"]["description"].endswith(
        "Value: length (m, mm, um, ft). Range: 1e-9 m to 10 m.")
    assert "](" not in json.dumps(sections)


def test_a_joint_or_a_mix_has_no_defaults_because_it_keeps_the_values_before_it():
    sections = validator("case").schema["properties"]
    assert sections["grout"]["properties"]["yield_stress"]["default"] == "0 Pa"
    for section, name in ("grout", "mixes"), ("fracture", "joints"):
        keys = sections[section]["properties"][name]["anyOf"][0]["items"]["properties"]
        assert keys and [key for key in keys if "default" in keys[key]] == []
