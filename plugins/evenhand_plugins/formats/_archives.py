"""Looking inside a zipped workbook for what its reader would choke on, or miss."""

import html
import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from xml.parsers import expat

from evenhand import InputError, check_file_size
from evenhand_plugins.formats.tables.grid import column_index
from evenhand_plugins.formats.tables.numbers import CURRENCY

# The reader lays out the whole rectangle up to the furthest cell, however empty it is.
_MOST_CELLS = 25_000_000
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]{1,7})(\d{1,9})"[^>]*(?<!/)>')
_STYLES = "xl/styles.xml"
_FORMAT_CODE = re.compile(r'formatCode="([^"]*)"')
_SIGN = re.compile(CURRENCY)
_HIDDEN = re.compile(rb'<(?:row|col) [^>]*hidden="(?:1|true)"')
_ERROR_CELL = re.compile(rb'<(?:\w+:)?c (?=[^>]*\bt="e")[^>]*?\br="(\w+)"')
_FORMULA = re.compile(
    rb'<c [^>]*?\br="(\w+)"[^>]*><f\b[^>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v>([^<]*)</v>)?</c>'
)


@dataclass(frozen=True)
class SheetFaults:
    """`formulas` are the addresses of those with no result, and `oversize` says why it is."""

    formulas: Sequence[str] = ()
    hides: bool = False
    oversize: str = ""


def inspect_archive(data: bytes) -> Callable[[str], SheetFaults]:
    """Raise if it is too large as a whole. Return a way to look at one sheet, by its name."""
    with _opened(data) as archive:
        check_file_size(sum(entry.file_size for entry in archive.infolist()))
        if "content.xml" in archive.namelist():
            _inspect_ods(xml := archive.read("content.xml"))
            hides = b'table:visibility="collapse"' in xml
            return lambda _: SheetFaults(hides=hides)
        parts, stale = _parts(archive)

    def inspect(sheet: str) -> SheetFaults:
        with _opened(data) as archive:
            # If the index does not say where a sheet is, any part could be it.
            every = [n for n in archive.namelist() if n.startswith("xl/") and n.endswith(".xml")]
            names = [parts[sheet]] if parts.get(sheet) in every else every
            return _inspect_sheet(b"".join(map(archive.read, names)), stale)

    return inspect


def formatted_currency(data: bytes) -> str:
    """The sign that a workbook's number formats show, if they show only one."""
    with _opened(data) as archive:
        styles = archive.read(_STYLES) if _STYLES in archive.namelist() else b""
    codes = " ".join(_FORMAT_CODE.findall(styles.decode(errors="replace")))
    # In [$£-809], the dollar is only markup.
    signs = set(_SIGN.findall(html.unescape(codes).replace("[$", "")))
    return signs.pop() if len(signs) == 1 else ""


def _parts(archive: zipfile.ZipFile) -> tuple[dict[str, str], bool]:
    """Each sheet's part, and whether the workbook asks to be recalculated."""
    elements: list[dict[str, str]] = []
    for name in ("xl/workbook.xml", "xl/_rels/workbook.xml.rels"):
        if name in archive.namelist():
            parser = expat.ParserCreate()
            parser.StartElementHandler = lambda _, given: elements.append(
                {key.rpartition(":")[2]: value for key, value in given.items()}
            )
            parser.Parse(archive.read(name), True)
    targets = {each.get("Id"): each["Target"] for each in elements if "Target" in each}
    parts = {
        each["name"]: posixpath.normpath(posixpath.join("/xl", targets[each["id"]])).lstrip("/")
        for each in elements
        if "name" in each and "id" in each and each["id"] in targets
    }
    return parts, any(each.get("fullCalcOnLoad") in ("1", "true") for each in elements)


@contextmanager
def _opened(data: bytes) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            yield archive
    except InputError:
        raise
    except (
        zipfile.BadZipFile,
        zlib.error,
        expat.ExpatError,
        EOFError,
        ValueError,
        RuntimeError,
        OSError,
    ):
        raise InputError("The workbook is damaged or cut short.") from None


def _oversize(rows: int, columns: int) -> str:
    too_many = f"A sheet spans {rows:,} rows and {columns:,} columns, which is too many."
    return too_many * (rows * columns > _MOST_CELLS)


def _inspect_sheet(xml: bytes, stale: bool) -> SheetFaults:
    rows = columns = 0
    if cells := _FILLED_CELL.findall(xml):
        rows = max(int(row) for row in {row for _, row in cells})
        columns = 1 + max(column_index(text.decode()) for text in {text for text, _ in cells})
    faulty = _ERROR_CELL.findall(xml) if b't="e"' in xml else []
    if b"<f" in xml:
        formulas = [found for found in _FORMULA.finditer(xml) if b't="str"' not in found[0]]
        # A program that cannot calculate stores 0 for every result.
        placeholders = stale and all(found[2] in (None, b"", b"0") for found in formulas)
        faulty += [found[1] for found in formulas if placeholders or not found[2]]
    addresses = [address.decode() for address in faulty]
    return SheetFaults(addresses, _HIDDEN.search(xml) is not None, _oversize(rows, columns))


def _inspect_ods(xml: bytes) -> None:
    rows = columns = widest = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal rows, columns, widest
        if tag == "table:table":
            rows = widest = 0
        elif tag == "table:table-row":
            rows, columns = rows + int(attributes.get("table:number-rows-repeated", 1)), 0
        elif tag.endswith("table-cell"):
            columns += int(attributes.get("table:number-columns-repeated", 1))
            if "office:value-type" in attributes:
                widest = max(widest, columns)
                if reason := _oversize(rows, widest):
                    raise InputError(reason)

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    parser.Parse(xml, True)
