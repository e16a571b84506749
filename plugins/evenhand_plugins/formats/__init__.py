"""The built-in file formats. Their code is loaded on first use, since most commands need none."""

from collections.abc import Callable
from functools import partial
from pkgutil import resolve_name
from typing import Any

from evenhand import FileFormat, hookimpl

_TABLE_OPTIONS = ("decimal", "header", "names", "scores", "columns", "ranks", "scale", "people")
_TEXT_OPTIONS = (*_TABLE_OPTIONS, "encoding", "sheet")
_WORKBOOK_OPTIONS = (*_TABLE_OPTIONS, "sheet")
_PREFLIB_OPTIONS = ("encoding", "scores")


def _later(name: str, *more: object) -> Callable[..., Any]:
    return lambda *arguments: resolve_name(f"{__name__}.{name}")(*arguments, *more)


@hookimpl
def evenhand_formats() -> list[FileFormat]:
    table = partial(
        FileFormat,
        keeps=("kind", "allocation", "copies", "details"),
        supports=("money", "quotas", "leftovers"),
    )
    text = partial(table, read=_later("delimited:read_delimited"), heeds=_TEXT_OPTIONS)
    workbook = _later("workbook:read_workbook")
    return [
        text("csv", "CSV table", (".csv",), write=_later("delimited:write_delimited", ",")),
        text(
            "tsv",
            "Tab-separated table",
            (".tsv", ".tab", ".txt"),
            write=_later("delimited:write_delimited", "\t"),
        ),
        table(
            "xlsx",
            "Excel workbook",
            (".xlsx",),
            read=workbook,
            write=_later("_sheets:write_workbook"),
            heeds=_WORKBOOK_OPTIONS,
        ),
        FileFormat(
            "workbook",
            "Other workbooks",
            (".xlsm", ".xls", ".ods"),
            read=workbook,
            heeds=_WORKBOOK_OPTIONS,
        ),
        FileFormat(
            "preflib",
            "PrefLib rankings",
            (".soc", ".soi", ".toc", ".toi"),
            read=_later("preflib:read_rankings"),
            heeds=_PREFLIB_OPTIONS,
        ),
        FileFormat(
            "preflib-cat",
            "PrefLib categories",
            (".cat",),
            read=_later("preflib:read_categories"),
            heeds=_PREFLIB_OPTIONS,
        ),
        FileFormat(
            "fairpyx",
            "JSON valuations",
            (".json",),
            read=_later("valuations:read_valuations"),
            heeds=("encoding",),
        ),
        FileFormat(
            "latex",
            "LaTeX table",
            (".tex",),
            write=_later("latex:write_latex"),
            keeps=("kind", "allocation", "copies"),
            supports="money",
        ),
    ]
