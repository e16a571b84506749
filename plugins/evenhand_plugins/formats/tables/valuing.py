"""From the answers as typed to exact values and forbidden pairs."""

from collections.abc import Iterator
from itertools import chain
from typing import Any

from evenhand import Doubt, InputError, Kind, ReadOptions, exact_text, join_names, to_exact
from evenhand_plugins.formats._ranks import rank_rule, rank_values, scores_of
from evenhand_plugins.formats.tables.gathering import Answers
from evenhand_plugins.formats.tables.numbers import is_blank, is_plain, read_numbers, unit_of
from evenhand_plugins.formats.tables.plan import Plan
from evenhand_plugins.formats.tables.scales import EMPTY, require_known, settle_scale, shifted_up
from evenhand_plugins.formats.tables.vocabulary import FORBIDDEN

_MOST_OFFERED = 8


class Valuation:
    """`values` and `facts` end as text that the core reads exactly."""

    def __init__(
        self, plan: Plan, answers: Answers, kind: Kind, options: ReadOptions, notes: list[str]
    ) -> None:
        self._plan, self._answers, self._options, self._notes = plan, answers, options, notes
        self._kind = kind
        self._people, self._items = answers.people.names, answers.items.names
        self.values: list[list[Any]] = answers.cells
        self.facts = {**answers.people.facts, **answers.items.facts}
        self.facts.pop("holder", None)
        self.bans = set(answers.conflicts)
        self.appraised: list[tuple[int, int]] = []
        self.mark, self.currency = ".", ""
        self._in_words = False
        self._negatives: list[str] = []

    def work_out(self, likely_mark: str | None) -> None:
        options, rows = self._options, (*self.facts.values(), *self.values)
        is_simple = (
            options.decimal != "," and not options.scale and all(map(is_plain, filter(None, rows)))
        )
        if not is_simple:
            self._read_numbers(likely_mark)
        if self._plan.ranks:
            self._rank()
        elif not is_simple or self.bans:
            self._lift_negatives()
            self._fill_blanks()

    def _first(self, cell: str) -> tuple[int, int]:
        return next(
            (p, row.index(cell)) for p, row in enumerate(self._answers.cells) if cell in row
        )

    def _place(self, cell: str) -> str:
        """Where some text first appears. It is sought afresh, so cells need carry no address."""
        for side in (self._answers.people, self._answers.items):
            for role, cells in side.facts.items():
                if cell in cells and role != "holder":
                    return self._address(cell, f"{role} of {side.names[cells.index(cell)]}")
        person, item = self._first(cell)
        return self._address(cell, f"value of {self._items[item]} for {self._people[person]}")

    def _address(self, cell: str, what: str) -> str:
        plan = self._plan
        read = set(range(len(plan.columns))) - set(
            plan.having("ignore", "detail", "person", "item")
        )
        found = [
            (r, c)
            for r, row in enumerate(plan.body.rows)
            if cell in row
            for c in read
            if row[c] == cell
        ]
        return (
            f"{plan.body.place(*found[0])} (the {what})"
            if len(found) == 1 or (found and not plan.by_item)
            else f"The {what}"
        )

    def _cannot(self, cell: str) -> str:
        person, item = self._first(cell)
        verb = "have" if self._kind == "goods" else "do"
        return f"{self._people[person]} cannot {verb} {self._items[item]}"

    def _read_numbers(self, likely_mark: str | None) -> None:
        options, typed = self._options, dict.fromkeys(chain(*self.values))
        worth = settle_scale(self._plan, typed, self._kind, options, self._notes)
        require_known(worth, self._place, self._cannot)
        written = dict.fromkeys(chain(*self.facts.values(), (c for c in typed if c not in worth)))
        numbers, self.mark = read_numbers(
            written, options.decimal, likely_mark, self._place, self._notes
        )
        self.facts = {role: [numbers[cell] for cell in cells] for role, cells in self.facts.items()}
        if banned := {cell for cell, value in worth.items() if value == FORBIDDEN}:
            rows = enumerate(self.values)
            self.bans |= {(p, i) for p, row in rows for i, cell in enumerate(row) if cell in banned}
        numbers |= {cell: "" if cell in banned else value or "" for cell, value in worth.items()}
        self.values = [list(map(numbers.__getitem__, row)) for row in self.values]
        self._in_words = any(c not in banned for c in worth) and not any(
            numbers[c] for c in typed if c not in worth
        )
        self._negatives = [
            cell for cell in typed if numbers[cell].startswith("-") and to_exact(numbers[cell])
        ]
        self._check_units(set(map(unit_of, written)))

    def _check_units(self, units: set[str]) -> None:
        """Each person may use their own unit, but 50% beside 50 is a hundred times smaller."""
        signs = sorted(units - {"", "%"})
        if self._options.money and len(signs) > 1:
            raise InputError(
                f"It mixes {join_names(signs)}. With money, every value needs the same currency."
            )
        self.currency = "".join(signs) if len(signs) == 1 else ""
        rows = {"The weights": self._answers.people.facts.get("weight", [])}
        rows |= {
            f"The values of {n}": row
            for n, row in zip(self._people, self._answers.cells, strict=True)
        }
        for whose, row in rows.items() if len(units) > 1 else ():
            used = {unit_of(cell) for cell in set(row) if not is_blank(cell) and cell != "0"}
            if len(used - {""}) > 1 or ("%" in used and len(used) > 1):
                self._notes.append(
                    f"{whose} mix units. 50% was read as 0.5, and currencies as equal."
                )
                return

    def _rank(self) -> None:
        scores, size = scores_of(self._options), len(self._items)
        if scores is None:
            self._notes.append(
                f"The answers were read as ranks, with 1 best. {rank_rule(self._kind)}"
            )
        for person, row in enumerate(self.values):
            groups: dict[int, list[int]] = {}
            for item, cell in enumerate(row):
                rank = to_exact(cell or 0)
                if rank < 0 or rank.denominator != 1:
                    typed = self._answers.cells[person][item]
                    raise InputError(f"{self._place(typed)}: {typed!r} is not a rank (--no-ranks).")
                if rank and (person, item) not in self.bans:
                    groups.setdefault(int(rank), []).append(item)
            if not groups:
                self._notes.append(f"{self._people[person]} ranked nothing.")
            self.values[person] = rank_values(
                [groups[r] for r in sorted(groups)], size, self._kind, scores
            )

    def _lift_negatives(self) -> None:
        if not self._negatives or self._options.money:
            return
        plan, first = self._plan, self._negatives[0]
        if (
            plan.is_long
            and self._kind == "goods"
            and plan.title(plan.having("value")[0]).lower().startswith("pref")
        ):
            self._notes.append(
                "Preferences go below 0, so each person's were shifted up to start at 0."
            )
            cells = ((p, i, c) for p, row in enumerate(self.values) for i, c in enumerate(row))
            if barred := {(p, i) for p, i, cell in cells if cell == "-100"} - self.bans:
                self._notes.append("A preference of -100 was read as a conflict.")
                self.bans |= barred
            self.values = [
                shifted_up(row, (i for p, i in self.bans if p == person))
                for person, row in enumerate(self.values)
            ]
            return
        plan.scale |= dict.fromkeys(map(str, self._negatives[:_MOST_OFFERED]))
        raise Doubt(
            f"{self._place(first)}: {first} is negative, and values are 0 or more. Say so if it "
            f"means that {self._cannot(first)} (--scale={first}=forbidden). "
            "Turning money on allows a negative value, such as a loan (--money).",
            {
                f"{first} means forbidden": {"scale": {str(first): FORBIDDEN}},
                "It is a debt": {"money": True},
            },
        ).refusal()

    def _blanks(self) -> Iterator[tuple[int, int]]:
        for person, row in enumerate(self.values):
            if "" in row:
                yield from (
                    (person, i)
                    for i, cell in enumerate(row)
                    if not cell and (person, i) not in self.bans
                )

    def _fill_blanks(self) -> None:
        appraisals = self.facts.get("appraisal") or [""] * len(self._items)
        self.appraised = (
            [cell for cell in self._blanks() if appraisals[cell[1]]] if any(appraisals) else []
        )
        if self.appraised and self._options.money:
            self._notes.append("An empty cell was read as the item's appraised value.")
            for person, item in self.appraised:
                self.values[person][item] = appraisals[item]
        elif self.appraised:
            self._notes.append(
                "With money on, an empty cell would be the appraised value (--money)."
            )
        worst = "0"
        if self._kind == "chores" and (self.bans or self._in_words):
            worst = exact_text(
                max(map(to_exact, set(chain(*self.values)) - {""}), default=to_exact(1))
            )
        if blanks := list(self._blanks()):
            self._allow(blanks, worst)
        for person, item in self.bans:
            self.values[person][item] = self.values[person][item] or worst
        self.values = [[cell or worst for cell in row] if "" in row else row for row in self.values]

    def _allow(self, blanks: list[tuple[int, int]], worst: str) -> None:
        """Refuse an empty cell that would make a chore or a debt free, and note the others."""
        debts = (
            {i for row in self.values for i, c in enumerate(row) if c.startswith("-")}
            if self._negatives
            else set()
        )
        is_costless = self._kind == "chores" and not (self._in_words or self._options.people)
        for person, item in (
            blanks[:1] if is_costless else (cell for cell in blanks if cell[1] in debts)
        ):
            name, what = self._people[person], self._items[item]
            self._plan.scale.setdefault(EMPTY)
            raise InputError(
                f"The cost of {what} for {name} is empty, which would make the chore free. "
                "Enter a cost, or 0 if it really is none."
                if is_costless
                else f"The value of {what} for {name} is empty, though it is a debt to others. "
                "Enter a sum, or 0 if it really is none."
            )
        if self._options.people:
            self._notes.append("Nobody has given any values yet.")
            return
        cells = "1 empty cell was" if len(blanks) == 1 else f"{len(blanks):,} empty cells were"
        first = f"{self._items[blanks[0][1]]} for {self._people[blanks[0][0]]}"
        self._notes.append(f"{cells} read as {worst}, starting with {first}.")
        if silent := [
            name for name, row in zip(self._people, self.values, strict=True) if not any(row)
        ]:
            self._notes.append(f"{join_names(silent, 10)} gave no values at all.")
