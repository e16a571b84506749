"""The built-in file formats."""

from evenhand import FileFormat, hookimpl
from evenhand_plugins.formats import delimited, latex, preflib, valuations, workbook


@hookimpl
def evenhand_formats() -> list[FileFormat]:
    return [
        delimited.CSV,
        delimited.TSV,
        workbook.XLSX,
        workbook.OTHER_WORKBOOKS,
        preflib.RANKINGS,
        preflib.CATEGORIES,
        valuations.VALUATIONS,
        latex.LATEX,
    ]
