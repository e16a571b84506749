"""Looking inside a zipped workbook for what would exhaust memory, or be read as empty."""

import io
import re
import zipfile
import zlib
from xml.parsers import expat

from evenhand import InputError, check_file_size
from evenhand_plugins.formats.tables.grid import column_index

# The reader lays out the whole rectangle up to the furthest cell, however empty it is.
_MOST_CELLS = 25_000_000
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]{1,7})(\d{1,9})"[^>]*(?<!/)>')
_HIDDEN = re.compile(rb'<(?:row|col) [^>]*hidden="(?:1|true)"')
_ERROR_CELL = re.compile(rb'<(?:\w+:)?c (?=[^>]*\bt="e")[^>]*?\br="(\w+)"')
_UNCOMPUTED = re.compile(
    rb'<c [^>]*?\br="(\w+)"[^>]*><f\b[^>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>'
)


def inspect_archive(data: bytes) -> tuple[list[str], bool]:
    """Raise if it is too large. Return the formulas with no result, and whether it hides cells."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            check_file_size(sum(entry.file_size for entry in archive.infolist()))
            faulty, hides = [], False
            for name in archive.namelist():
                if name.startswith("xl/") and name.endswith(".xml"):
                    faulty += _inspect_xlsx_part(xml := archive.read(name))
                    hides |= _HIDDEN.search(xml) is not None
                elif name == "content.xml":
                    _inspect_ods(xml := archive.read(name))
                    hides |= b'table:visibility="collapse"' in xml
            return faulty, hides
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


def _check_extent(rows: int, columns: int) -> None:
    if rows * columns > _MOST_CELLS:
        raise InputError(f"A sheet spans {rows:,} rows and {columns:,} columns, which is too many.")


def _inspect_xlsx_part(xml: bytes) -> list[str]:
    rows = columns = 0
    if cells := _FILLED_CELL.findall(xml):
        rows = max(int(row) for row in {row for _, row in cells})
        columns = 1 + max(column_index(text.decode()) for text in {text for text, _ in cells})
    _check_extent(rows, columns)
    faulty = _ERROR_CELL.findall(xml) if b't="e"' in xml else []
    if b"<f" in xml:
        faulty += [m[1] for m in _UNCOMPUTED.finditer(xml) if b't="str"' not in m[0]]
    return [address.decode() for address in faulty]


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
                _check_extent(rows, widest)

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    parser.Parse(xml, True)
