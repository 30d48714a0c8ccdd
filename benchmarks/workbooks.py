"""Writes synthetic .xlsx workbooks, for the tests and the benchmarks of their reader."""

import dataclasses
import pathlib
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from xml.sax.saxutils import escape, quoteattr

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
PACKAGE = "http://schemas.openxmlformats.org/package/2006"
# The styles of cells, by their index: a number, a date with a time, a clock, and a duration.
STYLES = (f'<styleSheet xmlns="{MAIN}"><numFmts>'
          '<numFmt numFmtId="164" formatCode="dd/mm/yyyy\\ hh:mm:ss"/></numFmts><cellXfs>'
          + "".join(f'<xf numFmtId="{number}"/>' for number in (0, 164, 21, 46))
          + "</cellXfs></styleSheet>")
DATE, CLOCK, DURATION = 1, 2, 3


@dataclasses.dataclass
class Styled:
    days: float
    style: int


@dataclasses.dataclass
class Formula:
    text: str
    stored: float | None


Cell = float | str | Styled | Formula | None


def cell_xml(cell: Cell, place: str, strings: dict[str, int]) -> str:
    if cell is None:
        return ""
    if isinstance(cell, str):
        return f'<c r="{place}" t="s"><v>{strings.setdefault(cell, len(strings))}</v></c>'
    if isinstance(cell, Styled):
        return f'<c r="{place}" s="{cell.style}"><v>{cell.days!r}</v></c>'
    if isinstance(cell, Formula):
        stored = "" if cell.stored is None else f"<v>{cell.stored!r}</v>"
        return f'<c r="{place}"><f>{escape(cell.text)}</f>{stored}</c>'
    return f'<c r="{place}"><v>{cell!r}</v></c>'


def relationships(targets: Iterable[tuple[str, str]]) -> str:
    return f'<Relationships xmlns="{PACKAGE}/relationships">' + "".join(
        f'<Relationship Id="r{number}" Type="{LINKS}/{kind}" Target="{target}"/>'
        for number, (kind, target) in enumerate(targets)) + "</Relationships>"


def write_workbook(path: str | pathlib.Path, sheets: Mapping[str, Iterable[Sequence[Cell]]],
                   hidden: Sequence[str] = (), from_1904: bool = False) -> None:
    """A row may have 26 cells."""
    strings: dict[str, int] = {}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book:
        for number, rows in enumerate(sheets.values()):
            with book.open(f"xl/worksheets/sheet{number}.xml", "w") as part:
                part.write(f'<worksheet xmlns="{MAIN}"><sheetData>'.encode())
                for line, row in enumerate(rows, 1):
                    cells = "".join(cell_xml(cell, f"{chr(ord('A') + column)}{line}", strings)
                                    for column, cell in enumerate(row))
                    part.write(f'<row r="{line}">{cells}</row>'.encode())
                part.write(b"</sheetData></worksheet>")
        listed = "".join(
            f'<sheet name={quoteattr(name)} sheetId="{number + 1}" r:id="r{number}" '
            f'state="{"hidden" if name in hidden else "visible"}"/>'
            for number, name in enumerate(sheets))
        book.writestr("xl/workbook.xml",
                      f'<workbook xmlns="{MAIN}" xmlns:r="{LINKS}"><workbookPr '
                      f'date1904="{int(from_1904)}"/><sheets>{listed}</sheets></workbook>')
        book.writestr("xl/sharedStrings.xml", f'<sst xmlns="{MAIN}">' + "".join(
            f"<si><t>{escape(text)}</t></si>" for text in strings) + "</sst>")
        book.writestr("xl/styles.xml", STYLES)
        book.writestr("xl/_rels/workbook.xml.rels", relationships(
            [("worksheet", f"worksheets/sheet{number}.xml") for number in range(len(sheets))]
            + [("sharedStrings", "sharedStrings.xml"), ("styles", "styles.xml")]))
        book.writestr("_rels/.rels", relationships([("officeDocument", "xl/workbook.xml")]))
