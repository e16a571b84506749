"""The explicit description that a table is read through: a role for each column and row."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

from evenhand import Description, InputError, join_names
from evenhand_plugins.formats.tables.grid import Grid, column_letters
from evenhand_plugins.formats.tables.vocabulary import QUESTION, folded

OF_PEOPLE = ("weight", "least", "most")
OF_ITEMS = ("copies", "appraisal", "detail", "holder")
# The cells of these name items.
LISTS = ("choice", "wanted", "conflict")
ROLES = (
    "person",
    "item",
    "value",
    *OF_PEOPLE,
    *OF_ITEMS,
    *LISTS,
    "id",
    "time",
    "section",
    "ignore",
)
_MOST_SHOWN = 120
_PLACE = re.compile(r"column [a-z]{1,4}|row [0-9]{1,9}")


@dataclass
class Plan:
    """`body` is the table below its headings, which are empty if it has none.

    With a column of people and one of items, each row has one answer. Otherwise each row with the
    role "value" is a person, or if `by_item` an item, and each such column is the other.
    """

    body: Grid
    headings: list[str]
    header: bool
    # Another name for each column, from a second row of headings.
    aliases: list[str]
    header_line: int = 0
    titles: str = ""
    by_item: bool = False
    # Whether it starts as Evenhand's own tables do, so that every other heading is an item.
    standard: bool = False
    is_form: bool = False
    columns: list[str] = field(default_factory=list)
    rows: list[str] = field(default_factory=list)
    # The columns whose role the user gave.
    settled: set[int] = field(default_factory=set)
    ranks: bool = False
    scale: dict[str, str | None] = field(default_factory=dict)

    def having(self, *roles: str) -> list[int]:
        return [column for column, role in enumerate(self.columns) if role in roles]

    def rows_having(self, *roles: str) -> list[int]:
        return [row for row, role in enumerate(self.rows) if role in roles]

    @property
    def is_long(self) -> bool:
        return "person" in self.columns and "item" in self.columns

    def letter(self, column: int) -> str:
        return f"column {column_letters(self.body.columns[column])}"

    def title(self, column: int) -> str:
        return self.headings[column] or self.letter(column)

    def line(self, row: int) -> str:
        return f"row {self.body.lines[row] + 1}"

    def names_of_rows(self, keys: list[int]) -> list[str]:
        return [" ".join(filter(None, (row[key] for key in keys))) for row in self.body.rows]

    def described(self, **more: Any) -> Description:
        across, down = (range(min(len(roles), _MOST_SHOWN)) for roles in (self.columns, self.rows))
        return Description(
            headings=self.headings[:_MOST_SHOWN],
            cells=[list(map(str, row[:_MOST_SHOWN])) for row in self.body.rows[:_MOST_SHOWN]],
            columns={self.letter(column): self.columns[column] for column in across},
            rows={self.line(row): self.rows[row] for row in down},
            scale=self.scale,
            summary=self._summary(),
            lacks_people=self.by_item and "value" not in self.columns,
            **more,
        )

    def _summary(self) -> str:
        plain = {"item" if self.by_item else "person", "value", "weight"}
        if {*self.columns, *self.rows} <= plain and not (self.ranks or self.scale):
            return ""
        parts = []
        for role in dict.fromkeys(self.columns):
            titles = [self.title(column)[:60] for column in self.having(role)]
            parts.append(f"{join_names(titles, 6)} = {role}")
        for role in [role for role in dict.fromkeys(self.rows) if role != "value"]:
            parts.append(f"{join_names(list(map(self.line, self.rows_having(role))), 6)} = {role}")
        return "; ".join(parts + ["the answers are ranks"] * self.ranks) + "."


class Choices:
    """The roles that the user gave. Each must find its column or row."""

    def __init__(self, given: Mapping[str, str] | None) -> None:
        self._roles = {folded(str(key)): folded(str(role)) for key, role in (given or {}).items()}
        self._typed = {folded(str(key)): key for key in given or {}}
        self._unused = set(self._roles)
        for key, role in self._roles.items():
            if role not in ROLES:
                raise InputError(
                    f"{self._typed[key]!r} cannot be {role!r}. The roles are {', '.join(ROLES)}."
                )

    def _take(self, names: Collection[str], place: str) -> str | None:
        keys = [place, *(key for name in names if not _PLACE.fullmatch(key := folded(name)))]
        found = [key for key in keys if key and key in self._roles]
        self._unused.difference_update(found)
        return self._roles[found[0]] if found else None

    def of_columns(self, plan: Plan, top: list[str]) -> dict[int, str]:
        """A bare letter serves too, unless it is also a heading or a name."""
        if not self._roles:
            return {}
        taken = {*map(folded, top), *(folded(row[0]) for row in plan.body.rows)}
        chosen = {}
        for column, (heading, alias) in enumerate(zip(top, plan.aliases, strict=True)):
            place = plan.letter(column).lower()
            letter = place.removeprefix("column ")
            names = (heading, alias, short_name(heading), letter * (letter not in taken))
            if role := self._take(names, place):
                chosen[column] = role
        return chosen

    def of_rows(self, plan: Plan) -> dict[int, str]:
        chosen, keys = {}, plan.having("person", "item") or [0]
        names = plan.names_of_rows(plan.having("person")) if self._unused else []
        usual = self._take((), "every row")
        for row, name in enumerate(names):
            cells = (plan.body.rows[row][key] for key in keys)
            if role := self._take((name, *cells), plan.line(row)) or usual:
                chosen[row] = role
        return chosen

    def require_all_used(self, plan: Plan) -> None:
        if self._unused:
            titles = join_names([repr(plan.title(c)) for c in range(len(plan.headings))], 15)
            name = self._typed[min(self._unused)]
            raise InputError(f"No column or row is called {name!r}. The columns are {titles}.")


def short_name(heading: str) -> str:
    """The "Bridge" of "Rank the projects [Bridge]"."""
    parts = QUESTION.fullmatch(heading)
    return (parts[2] or parts[4]) if parts else heading
