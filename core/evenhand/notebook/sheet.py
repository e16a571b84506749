"""A table with sentences around it, as HTML or as plain text."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import attrs

from evenhand.explaining import render
from evenhand.wording import on_one_line

if TYPE_CHECKING:
    from pandas import DataFrame

MOST_ROWS, MOST_COLUMNS = 30, 20
_WIDEST = 60


@attrs.frozen(kw_only=True)
class Sheet:
    """`data` gives the keywords of its DataFrame, and `page` a whole web page to show below it."""

    lead: str
    data: Callable[[], dict[str, Any]]
    headings: Sequence[str] = ()
    rows: Sequence[Sequence[str]] = ()
    notes: Sequence[str] = ()
    page: Callable[[], str] | None = None

    def html(self) -> str:
        return render("sheet.html", sheet=self, page=self.page and self.page())

    def text(self) -> str:
        table = [self.headings, *self.rows] if self.headings else []
        cells = [[c if len(c) <= _WIDEST else f"{c[: _WIDEST - 1]}…" for c in row] for row in table]
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]
        return "\n".join(map(on_one_line, (self.lead, *lines, *self.notes)))

    def frame(self) -> "DataFrame":
        import pandas as pd

        return pd.DataFrame(**self.data())
