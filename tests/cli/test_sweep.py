"""Studies."""

import csv
import json
import os
import pathlib
import pty
import random
import resource
import shutil
import signal
import subprocess
import time

import h5py
import numpy
import pytest
from driver import CASES, ROOT, command, groutflow, start, summary, wait_until

COUNT = 240
STUDY = f"""
base: {CASES / "verification" / "rigid-pressure.yaml"}
vary:
  fracture.aperture: {{distribution: lognormal, median: 0.2 mm, sigma: 0.5}}
  grout.yield_stress: {{from: 1 Pa, to: 10 Pa}}
  injection.pressure: [1 MPa, 20 bar]
sampling: {{method: latin, count: {COUNT}, seed: 5}}
"""


def rows(folder):
    with open(f"{folder}/summary.csv", newline="") as file:
        return list(csv.DictReader(file))


def physical(folder):
    return [{**row, "solve_seconds": ""} for row in rows(folder)]


def journalled(folder):
    return sum(path.read_bytes().count(b"\n") for path in pathlib.Path(folder).glob("journal/*"))


def limit_files():
    resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))


def sweep(folder, *words, **options):
    return groutflow("sweep", "study.yaml", "-o", folder, *words, **options)


@pytest.fixture(autouse=True)
def study(scratch_folder):
    pathlib.Path("study.yaml").write_text(STUDY)


@pytest.fixture(scope="module")
def expected(tmp_path_factory):
    folder = tmp_path_factory.mktemp("reference")
    (folder / "study.yaml").write_text(STUDY)
    sweep("out", cwd=folder)
    return physical(folder / "out")


def test_the_tables_agree_with_each_other_and_with_single_runs():
    report = json.loads(sweep("out", "--json").stdout)
    table = rows("out")
    assert [int(row["case"]) for row in table] == list(range(COUNT))
    assert list(table[0])[:5] == [
        "case", "fracture.aperture", "grout.yield_stress", "injection.pressure", "status"]
    assert all(row["fracture.aperture"] == row["aperture"] for row in table)
    assert summary("study.yaml", "--case", 17)["radius"] == float(table[17]["radius"])
    radii = [float(row["radius"]) for row in table]
    assert list(report["percentiles"]["radius"].values()) == pytest.approx(
        numpy.percentile(radii, [10, 50, 90]))
    with h5py.File("out/study.h5") as file:
        assert (file.attrs["format_version"], file.attrs["status"]) == (1, "complete")
        assert list(file["results/radius"]) == radii
        assert file["parameters/injection.pressure"].attrs["units"] == "Pa"
        assert file["status"].asstr()[3] == "ok"
    assert "radius,m" in pathlib.Path("out/units.csv").read_text()
    assert len(list(pathlib.Path("out").rglob("*"))) < 12


@pytest.mark.parametrize("ranks", [2, 3])
def test_ranks_give_the_same_table_and_all_compute(expected, ranks):
    sweep("out", ranks=ranks)
    assert physical("out") == expected
    assert len(os.listdir("out/journal")) == ranks


def test_shards_side_by_side_in_one_folder(expected):
    jobs = [start("sweep", "study.yaml", "-o", "out", "--shard", f"{i}/3") for i in (1, 2, 3)]
    assert [(job.communicate(), job.returncode)[1] for job in jobs] == [0, 0, 0]
    assert physical("out") == expected


def test_shards_in_folders_of_their_own_merge(expected):
    for i in (0, 1):
        sweep(f"part{i}", "--shard", f"{i}/2")
    assert physical("part1") == expected[1::2]
    merged = sweep("out", "--json", "--merge", "part0", "part1")
    assert json.loads(merged.stdout)["resumed"] == COUNT
    assert physical("out") == expected


def test_kills_at_random_moments_and_torn_writes_lose_nothing(expected):
    dice = random.Random(1)
    for _ in range(8):
        before = journalled("out")
        process = start("sweep", "study.yaml", "-o", "out")
        time.sleep(dice.uniform(0.05, 0.45))
        process.kill()
        process.communicate()
        assert journalled("out") >= before
    wanted = journalled("out") + 5
    process = start("sweep", "study.yaml", "-o", "out")
    wait_until(lambda: journalled("out") >= min(wanted, COUNT))
    process.kill()
    process.communicate()
    longest = max(pathlib.Path("out").glob("journal/*"), key=lambda path: path.stat().st_size)
    text = longest.read_bytes()
    longest.write_bytes(text[:30] + b"7" * 3 + text[33:-20] + b"\0" * 50)
    kept = journalled("out") - 1
    assert json.loads(sweep("out", "--json", ranks=2).stdout)["resumed"] == kept
    assert physical("out") == expected


@pytest.mark.parametrize("number, ranks", [(signal.SIGTERM, None), (signal.SIGUSR1, 2)])
def test_a_signal_stops_cleanly(number, ranks):
    slow = ["--set", "numerics.cells=400"]
    process = start("sweep", "study.yaml", "-o", "out", *slow, ranks=ranks)
    wait_until(lambda: journalled("out") > 2)
    assert "in use by process" in sweep("out", *slow, status=2).stderr
    process.send_signal(number)
    assert "cases are left" in process.communicate()[0]
    assert process.returncode == 1
    assert len(rows("out")) == journalled("out") < COUNT
    assert os.listdir("out/running") == []
    assert not os.path.exists("out/percentiles.csv")


def test_a_full_disk_loses_nothing(expected):
    assert "disk or quota is full" in sweep("out", status=1, preexec_fn=limit_files).stderr
    kept = journalled("out")
    assert json.loads(sweep("out", "--json").stdout)["resumed"] == kept > 10
    assert physical("out") == expected


def test_a_disk_that_fills_under_the_hdf5_file_is_a_clear_error():
    done = sweep("out", "--shard", "1/100", status=1, preexec_fn=limit_files)
    assert "study.h5" in done.stderr and "disk or quota is full" in done.stderr


def test_a_mark_from_another_machine_holds_until_it_is_old():
    sweep("out", "--shard", "1/100")
    mark = pathlib.Path("out/running/other")
    mark.write_text("node7/x 1 0 1\n")
    assert "in use by process 1 on node7" in sweep("out", "--shard", "2/100", status=2).stderr
    os.utime(mark, (time.time() - 100,) * 2)
    sweep("out", "--shard", "2/100")


def test_a_folder_with_another_study_is_refused():
    sweep("out", "--shard", "1/100")
    assert "another study" in sweep("out", "--set", "stop.time=1 s", status=2).stderr
    shutil.rmtree("out/journal")
    assert "journal is gone" in sweep("out", status=2).stderr
    os.remove("out/manifest.yaml")
    assert "not the folder of a study" in sweep("out", status=2).stderr


def test_bad_cases_are_rows_with_their_reason():
    pathlib.Path("study.yaml").write_text(
        f"base: {CASES / 'examples' / 'clay.yaml'}\nfields: true\n"
        "vary: {injection.rate: [20 L/min, -1 L/min], title: ['=1+1']}")
    assert groutflow("sweep", "study.yaml", "--dry-run").stdout == "2 cases\n"
    done = sweep("out", status=1, ranks=2)
    assert "1 ok" in done.stdout and "0 failed, 1 invalid" in done.stdout
    good, bad = rows("out")
    assert (good["status"], bad["status"], bad["radius"]) == ("ok", "invalid", "")
    assert "study.yaml:3: injection.rate" in bad["message"]
    assert bad["title"] == "'=1+1"
    assert sorted(os.listdir("out/fields/0000")) == ["case-0.h5", "case-0.xdmf"]
    sweep("merged", "--merge", "out", status=1)
    assert os.path.exists("merged/fields/0000/case-0.h5")
    sweep("failing", "--", "-snes_max_it", "0", status=1)
    assert rows("failing")[0]["status"] == "failed"


def test_a_bad_study_is_refused_once_before_anything_runs():
    pathlib.Path("study.yaml").write_text(STUDY.replace("yield_stress", "yeld_stress"))
    assert sweep("out", status=2, ranks=2).stderr.count("error: ") == 1
    assert not os.path.exists("out")


def test_a_terminal_gets_a_bar():
    ours, theirs = pty.openpty()
    subprocess.run(command("sweep", "study.yaml", "-o", "out"), stderr=theirs, check=True,
                   stdout=subprocess.DEVNULL)
    shown = os.read(ours, 65536).decode()
    assert "[#" in shown and " left" in shown


def test_the_zhang_study_shows_the_trends_of_the_paper():
    groutflow("sweep", CASES / "studies" / "zhang.yaml", "-o", "out")
    # Each key from its lower value to its higher: clay to sand, stiffer, thicker, later.
    trends = {"radius": (1, 1, -1, 1), "pressure": (1, 1, 1, 1), "aperture": (-1, -1, 1, 1)}
    for name, signs in trends.items():
        grid = numpy.reshape([float(row[name]) for row in rows("out")], (2, 2, 2, 3))
        for axis, sign in enumerate(signs):
            assert (sign * numpy.diff(grid, axis=axis) > 0).all(), (name, axis)
        if name == "radius":
            assert (numpy.diff(grid, n=2) < 0).all()


def test_the_aperture_rules_the_uncertain_joint():
    text = groutflow("sweep", CASES / "studies" / "uncertain-joint.yaml", "-o", "out").stdout
    assert "share of the variance" in text
    with open("out/sensitivity.csv") as file:
        total = {row["parameter"]: float(row["total"]) for row in csv.DictReader(file)
                 if row["result"] == "volume"}
    assert max(total, key=lambda key: total[key]) == "fracture.aperture"


def test_a_stored_study_of_format_1_opens():
    shutil.copytree(ROOT / "tests" / "cli" / "stored-study", "kept")
    report = json.loads(groutflow("sweep", "kept/study.yaml", "-o", "kept/out", "--json").stdout)
    assert report["resumed"] == 2 and report["ok"] == 4
    for row in rows("kept/out"):
        assert row["aperture"] == row["fracture.aperture"]
