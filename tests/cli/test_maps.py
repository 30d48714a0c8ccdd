"""An aperture map gives the same run in every format, or a message that says why not."""

import io
import pathlib
import random
import struct

import h5py
import numpy as np
import pytest
from driver import groutflow, summary

CASE = """\
borehole: {radius: 30 mm}
fracture: {model: rigid}
grout: {viscosity: 25 mPa s}
injection: {pressure: 1 bar}
stop: {time: 0.01 s}
output: {snapshots: 0}
plane: {map: {file: map, unit: 1 um, cell: 0.1 m}}
"""
# Synthetic, with no symmetry, and with contacts in a corner and at the end of a row.
GRID = np.random.default_rng(1).integers(100, 250, (18, 20))
GRID[0, 0] = GRID[3, 19] = 0
XS, YS = np.arange(20) / 10 + 7, np.arange(18) / 10 - 3


def lines(rows, between=" "):
    return "".join(between.join(map(str, row)) + "\n" for row in rows)


def blanked(mark, grid=GRID):
    return [[value or mark for value in row] for row in grid]


def labelled(top, side, grid=GRID):
    return [top, *([label, *row] for label, row in zip(side, grid))]


def points(order="xyb", scale=1, grid=GRID):
    rows = [{"x": f"{scale * x:.1f}", "y": f"{scale * y:.1f}", "b": grid[j, i], "n": 20 * j + i}
            for j, y in enumerate(YS) for i, x in enumerate(XS)]
    random.Random(2).shuffle(rows)
    return [[row[name] for name in order] for row in rows]


def npy(array):
    saved = io.BytesIO()
    np.save(saved, array)
    return saved.getvalue()


def tiff(array, tile=None, extra=None):
    """The rows from the top, in one strip or in tiles. `extra` has further tags as raw bytes."""
    array = array[::-1]
    blocks = [array] if not tile else [
        np.pad(array, ((0, tile), (0, tile)))[j:j + tile, i:i + tile]
        for j in range(0, len(array), tile) for i in range(0, array.shape[1], tile)]
    size = blocks[0].nbytes
    offsets, counts = (324, 325) if tile else (273, 279)
    numbers = {256: [array.shape[1]], 257: [len(array)], 258: [8 * array.itemsize], 262: [1],
               339: [" uif".index(array.dtype.kind)], counts: [size] * len(blocks),
               offsets: [8 + size * i for i in range(len(blocks))],
               **({322: [tile], 323: [tile]} if tile else {})}
    tags = {tag: (4, len(values), struct.pack(f"<{len(values)}I", *values))
            for tag, values in numbers.items()} | (extra or {})
    body = b"".join(block.tobytes() for block in blocks)
    directory = struct.pack("<H", len(tags))
    for tag, (kind, count, raw) in sorted(tags.items()):
        directory += struct.pack("<HHI", tag, kind, count)
        directory += raw.ljust(4, b"\0") if len(raw) <= 4 else struct.pack("<I", 8 + len(body))
        body += raw if len(raw) > 4 else b""
    return b"II*\0" + struct.pack("<I", 8 + len(body)) + body + directory + bytes(4)


ESRI = "NCOLS 20\nNROWS 18\nxllcorner 7\nyllcorner -3\ncellsize 0.1\n"
GEOTIFF = {33550: (12, 3, struct.pack("<3d", 0.1, 0.1, 0)), 42113: (2, 6, b"-9999\0")}
STATING_CELL = {
    "esri": ESRI + "NODATA_value 99\n" + lines(blanked(99)[::-1]),
    "esri, wrapped": ESRI + lines(np.where(GRID, GRID, -9999)[::-1].reshape(-1, 8)),
    "grass": "north: 1.8\nsouth: 0\neast: 2\nwest: 0\nrows: 18\ncols: 20\n"
             + lines(blanked("*")[::-1]),
    "surfer": "DSAA\n20 18\n0 1.9\n0 1.7\n0 250\n" + lines(blanked("1.70141e+38")),
    "points": lines(points(), ","),
    "points, headed": lines([["", "Aperture (um)", "Y (mm)", "X (mm)"],
                             *points("nbyx", 1000)], ";"),
    "points, units below": lines([["y", "x", "aperture", "remark"], ["mm", "mm", "um", ""],
                                  *([*row, "wet"] for row in points("yxb", 1000))], ","),
    "points, open ones": lines([row for row in points() if row[2]]),
    "pivot": lines(labelled(["y/x", *XS.round(1)], YS.round(1)[::-1], GRID[::-1]), ","),
    "geotiff": tiff(np.where(GRID, GRID, -9999).astype("<f4"), 16, GEOTIFF),
}
OTHERS = {
    "frame": lines(labelled(["", *range(20)], range(18), blanked("")), ","),
    "frame, header alone": lines([range(20), *GRID], "\t"),
    "frame, index alone": lines(labelled([], range(18))[1:], ";"),
    "frame from R": lines(labelled([f'"V{i + 1}"' for i in range(20)],
                                   [f'"{j + 1}"' for j in range(18)])),
    "noise at the contacts": lines(blanked(-3)),
    "npy": npy(GRID.astype(float)),
    "npy, by columns": npy(np.asfortranarray(GRID.astype(">i2"))),
    "tiff": tiff(GRID.astype("u1")),
}


def with_map(content, *changes):
    pathlib.Path("map").write_bytes(content if isinstance(content, bytes) else content.encode())
    pathlib.Path("case.yaml").write_text(CASE)
    return ["case.yaml", *(word for one in changes for word in ("--set", one))]


def apertures(content, *changes, **options):
    """In um, with the width of its cells."""
    summary(*with_map(content, *changes), "-o", "out.h5", **options)
    with h5py.File("out.h5") as result:
        return 1e6 * result["plane/0000/aperture"][:], np.diff(result["plane/x"])[0]


@pytest.mark.parametrize("name", [*STATING_CELL, *OTHERS])
def test_every_format_gives_the_same_map(name):
    changes = ["plane.map.cell=null"] if name in STATING_CELL else []
    found, cell = apertures((STATING_CELL | OTHERS)[name], *changes)
    assert found == pytest.approx(GRID, rel=1e-5)
    assert cell == pytest.approx(0.1)


def test_ranks_read_their_parts_of_a_map_that_begins_at_the_top():
    assert apertures(STATING_CELL["esri"], ranks=2)[0] == pytest.approx(GRID, rel=1e-5)


def test_a_result_whose_map_gave_the_cell_can_be_reported_without_it():
    apertures(STATING_CELL["esri"], "plane.map.cell=null")
    pathlib.Path("map").unlink()
    groutflow("report", "out.h5")


def test_a_wedge_is_not_taken_for_labels():
    wedge = 100 + np.arange(20) + 2 * np.arange(18)[:, None]
    assert apertures(lines(wedge))[0] == pytest.approx(wedge, rel=1e-5)


@pytest.mark.parametrize("content, changes, words", [
    (OTHERS["frame"], [], "taken as labels"),
    (OTHERS["noise at the contacts"], [], "slightly negative"),
    (STATING_CELL["points, open ones"], [], "2 of the grid's 360 points"),
    (STATING_CELL["esri"], ["plane.map.cell=null"], "in metres"),
    (lines(blanked(65535)), [], "marks missing data"),
    (lines(GRID), ["plane.cell=0.2 m"], "coarser than the map"),
], ids=range(6))
def test_a_guess_is_warned_of(content, changes, words):
    assert words in groutflow("check", *with_map(content, *changes)).stderr


@pytest.mark.parametrize("content, words", [
    (STATING_CELL["esri"].replace("cellsize 0.1", "cellsize 0.25"), "own cells are 0.25"),
    (STATING_CELL["esri"].replace("cellsize 0.1", "dx 0.1\ndy 0.2"), "square cells"),
    (STATING_CELL["esri"][:-100], "ends after 16 of its 18 rows"),
    (STATING_CELL["esri"].replace("NROWS 18", "NROWS 1e9"), "16384 cells each way"),
    (STATING_CELL["points, headed"].replace("(um)", "(mm)"), "units of 0.001 m"),
    (lines(points("nxyb")), "4 columns are not known"),
    (lines([*points(), [7, -3, 5]]), "given twice"),
    (lines([*points(), [7.037, -3, 5]]), "even grid"),
    (lines(blanked(-9999)), "aperture of -9999"),
    (npy(np.ones((3, 9, 9))), "shape is (3, 9, 9)"),
    (npy(GRID.astype(complex)), "<c16"),
    (OTHERS["npy"][:-8], "ends too soon"),
    (tiff(GRID.astype("u1"), extra={277: (4, 1, b"\3")}), "colours"),
    (OTHERS["tiff"][:200], "damaged"),
    (b"\x89PNG\r\n", "a PNG picture"),
], ids=range(15))
def test_a_map_that_cannot_be_trusted_is_refused(content, words):
    assert words in groutflow("check", *with_map(content), status=2).stderr


def test_a_coarser_cell_conducts_as_the_cells_within_it():
    # A chessboard conducts as the geometric mean of its two apertures, exactly (Dykhne).
    board = np.where(np.indices((18, 20)).sum(axis=0) % 2, 100, 400)
    board[:2, :2] = [[0, 0], [100, 400]]
    board[:2, 2:4] = [[0, 300], [300, 300]]
    found = apertures(lines(board), "plane.cell=0.2 m")[0]
    assert found[2:] == pytest.approx(np.full((7, 10), 200), rel=1e-5)
    # With a share p of open bonds, the effective medium conducts 2 p - 1 times as well.
    assert found[0, :2] == pytest.approx([0, 300 * 0.5 ** (1 / 3)], rel=1e-5)


@pytest.mark.parametrize("vary", ["injection.pressure: [1 bar]", "plane.map.file: [other]"])
def test_a_study_does_not_go_on_with_a_changed_map(vary):
    with_map(lines(GRID))
    pathlib.Path("other").write_text(lines(GRID))
    pathlib.Path("study.yaml").write_text(f"base: case.yaml\nvary: {{{vary}}}\n")
    for _ in range(2):
        groutflow("sweep", "study.yaml", "-o", "out")
    pathlib.Path("other" if "other" in vary else "map").write_text(lines(GRID[::-1]))
    assert "map has changed" in groutflow("sweep", "study.yaml", "-o", "out", status=2).stderr
