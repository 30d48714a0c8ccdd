"""Writes the reference of keys, commands and fields from what the program itself gives.

    python3 docs/tools/references.py [--check]
"""

import os
import pathlib
import re
import subprocess
import sys
import tempfile

import h5py

ROOT = pathlib.Path(__file__).resolve().parents[2]
PROGRAM = os.environ.get("GROUTFLOW", str(ROOT / "build" / "groutflow"))

GUIDES = {"run": "case-files", "sweep": "studies", "compare": "records", "fit": "fitting",
          "report": "reports", "design": "design", "rheology": "rheology", "check": "tables",
          "keys": "case-files"}

# Between them, these write every dataset that a result can hold.
EXAMPLES = ROOT / "cases" / "examples"
RECORD = [EXAMPLES / "stage.yaml", EXAMPLES / "stage-synthetic.csv"]
APERTURE = ["--vary", "fracture.aperture=50um..500um"]
COMMANDS: list[list[object]] = [
    ["run", EXAMPLES / "dam-stage.yaml", "--estimate-error",
     "--set", "fracture.leak_off=1e-7 m/s^0.5"],
    ["run", EXAMPLES / "compensation-draining.yaml"],
    ["run", ROOT / "cases" / "verification" / "crack-viscous.yaml"],
    ["run", EXAMPLES / "dipping-joint.yaml", "--set", "fracture.leak_off=1e-7 m/s^0.5"],
    ["compare", *RECORD, *APERTURE],
    ["compare", ROOT / "cases" / "field" / "nanjing-t2.yaml",
     ROOT / "cases" / "field" / "nanjing-t2-observed.yaml"],
    ["fit", *RECORD, *APERTURE, "--starts", 1]]

GROUPS = {
    "": "Texts that describe the whole run.",
    "history": "One value for each time step. A column is left out if it does not apply.",
    "probes": "The values at the radii in `output.probes`.",
    "profiles": "A radial run's fields, by snapshot and point.",
    "joints": "A stage with several joints. `profiles` has the fields above, for each joint.",
    "mixes": "A case with changes of mix.",
    "heave": "The rise of the surface, in a radial case with a depth and a density.",
    "plane": "A planar run. `NNNN` numbers the snapshots, whose fields are by row and column.",
    "holes": "The holes of a planar run.",
    "record": "A comparison or fit with a rig's record. If the record shows signs of jacking, "
              "`jacking` holds the start and end of each.",
    "observations": "A comparison or fit with single observations.",
    "fit": "A fit. `N` counts the fitted keys from 0, and the spread comes last."}

# A snapshot's datasets have a unit, and no description.
SNAPSHOT_FIELDS = {
    "fill": "share of the cell that grout covers", "pressure": "pressure above atmospheric",
    "aperture": "distance between the walls", "flux": "flow per unit width",
    "age": "time since the grout entered", "viscosity": "viscosity, or consistency",
    "yield_stress": "yield stress", "loss": "volume that both walls have taken, per unit area"}


def output(*words: object, folder: str = ".") -> str:
    return subprocess.run([PROGRAM, *map(str, words)], cwd=folder, check=True, text=True,
                          capture_output=True).stdout


def commands_page() -> str:
    overview = output("--help")
    text = ("# Commands\n\nEvery command and flag, as `--help` lists them. `run`, `sweep`, `fit` "
            f"and `verify` also work under\n`mpirun`.\n\n```text\n{overview.strip()}\n```\n")
    for name in re.findall(r"^  (\w+) ", overview.split("Subcommands:")[1], re.MULTILINE):
        page = f"guides/{GUIDES[name]}" if name in GUIDES else "verification/overview"
        title = (ROOT / "docs" / f"{page}.md").read_text().splitlines()[0].removeprefix("# ")
        text += (f"\n## {name}\n\nSee [{title}](../{page}.md).\n\n"
                 f"```text\n{output(name, '--help').strip()}\n```\n")
    return re.sub(" +\n", "\n", text)


def datasets() -> dict[str, tuple[str, str]]:
    """The unit and the description of each, by its path."""
    found: dict[str, tuple[str, str]] = {}

    def note(path: str, item: h5py.HLObject) -> None:
        if isinstance(item, h5py.Group) or path.startswith(("disc", "surface", "joints/profiles")):
            return
        description = item.attrs.get("description") or SNAPSHOT_FIELDS[os.path.basename(path)]
        labels = item.attrs["units"], description
        if re.fullmatch(r"fit/profiles/\d+/value", path):
            labels = "that of the bounds", "values of the key along its likelihood profile"
        number = "/NNNN/" if path.startswith("plane") else "/N/"
        found.setdefault(re.sub(r"/\d+/", number, path), labels)

    with tempfile.TemporaryDirectory() as folder:
        for words in COMMANDS:
            output(*words, "-o", "result.h5", folder=folder)
            with h5py.File(os.path.join(folder, "result.h5")) as file:
                file.visititems(note)
    return found


def fields_page() -> str:
    rows = dict.fromkeys(GROUPS, "")
    for path, (unit, description) in sorted(datasets().items()):
        group, _, name = path.partition("/") if "/" in path else ("", "", path)
        rows[group] += f"| `{name}` | {unit} | {description} |\n"
    return ("# Fields\n\nEvery dataset of a result file, with its unit and "
            "meaning. In Python,\n`/history/radius` is `result.fields[\"history\"][\"radius\"]`. "
            "[Output](output.md) explains the file's\nlayout, and the fields of the JSON.\n"
            + "".join(f"\n## {'/' + group if group else 'Top level'}\n\n{GROUPS[group]}\n\n"
                      f"| Dataset | Unit | Meaning |\n|---|---|---|\n{rows[group]}"
                      for group in GROUPS))


def main() -> None:
    for name, text in [("case-keys", output("keys")), ("commands", commands_page()),
                       ("fields", fields_page())]:
        page = ROOT / "docs" / "reference" / f"{name}.md"
        if "--check" not in sys.argv:
            page.write_text(text)
        elif page.read_text() != text:
            sys.exit(f"{page} is out of date. Run docs/tools/references.py.")


if __name__ == "__main__":
    main()
