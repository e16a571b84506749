"""Clean tables, dressed up as forms and inventories, must read back the same."""

import csv
import io
import json
import random

import pytest
import xlsxwriter

from evenhand import Doubt, ReadOptions
from evenhand.files import read_data

PEOPLE = ["Ada Novak", "Ben Okafor", "Cy Lund", "Dee Marsh", "Max Roth"]
ITEMS = ["Bridge", "Drone", "Salt, pepper", "Kiln", "Solar car", "Loom"]
ORDINALS = ["First", "Second", "Third", "Fourth", "Fifth", "Sixth"]
WORDS = [
    {2: "yes", 1: "maybe", 0: "no", None: "conflict"},
    {2: "Preferred", 1: "Available", 0: "Rather not", None: "Cannot"},
]


def encoded(rows, r):
    if r.random() < 0.2:
        with xlsxwriter.Workbook(output := io.BytesIO(), {"in_memory": True}) as book:
            sheet = book.add_worksheet()
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
        return output.getvalue(), "t.xlsx"
    text = io.StringIO()
    csv.writer(text, delimiter=r.choice(",,;\t")).writerows(rows)
    return text.getvalue().encode(r.choice(["utf-8", "utf-8-sig", "utf-16"])), "t.csv"


def read(rows, r):
    document = read_data(*encoded(rows, r), ReadOptions())
    instance = document.instance
    assert not any(isinstance(note, Doubt) for note in document.notes), rows
    pairs = zip(instance.agents, instance.values, strict=True)
    return {agent: dict(zip(instance.items, row, strict=True)) for agent, row in pairs}, instance


def as_form(headings, answers, r, grid=None):
    """`answers` are by person. The first answers twice, and the later answer counts."""
    (first, _), *_, (_, decoy) = answers.items()
    maker = r.choice(["google", "microsoft", "qualtrics", "moodle"])
    if grid:
        pattern = "{} - {}" if maker == "qualtrics" else "{} [{}]"
        headings = [pattern.format(grid, heading) for heading in headings]
    top, rows = None, []
    for n, (name, cells) in enumerate([(first, decoy), *answers.items()]):
        when, mail = f"3/{n + 1}/2026 9:14:02", f"{name.split()[0]}@example.org"
        before, after = {
            "google": (
                {"Timestamp": when, "Email Address": mail, "Your name": name},
                {"Anything else?": f"Thanks {name}"},
            ),
            "microsoft": (
                {
                    "ID": n + 1,
                    "Start time": when,
                    "Completion time": when,
                    "Email": mail,
                    "Name": name,
                },
                {"Year": 2},
            ),
            "qualtrics": (
                {
                    "StartDate": when,
                    "Status": 0,
                    "Progress": 100,
                    "Finished": 1,
                    "ResponseId": f"R_{name}",
                    "What is your name?": name,
                },
                {},
            ),
            "moodle": (
                {
                    "Last name": name.split()[1],
                    "First name": name.split()[0],
                    "ID number": 7000 + PEOPLE.index(name),
                    "Group": "A",
                },
                {},
            ),
        }[maker]
        top = [*before, *headings, *after]
        rows.append([*before.values(), *cells, *after.values()])
    if maker != "qualtrics":
        return [top, *rows]
    codes = [*top[:5], *(f"Q{n}" for n in range(len(top) - 5))]
    ids = [[json.dumps({"ImportId": code}) for code in codes]] * r.randint(0, 1)
    return [codes, ["Start Date", *top[1:4], "Response ID", *top[5:]], *ids, *rows]


def cast(r):
    return r.sample(PEOPLE, r.randint(2, 5)), r.sample(ITEMS, r.randint(3, 6))


@pytest.mark.parametrize("style", ["numbers", "words", "choices", "list", "long"])
def test_ranks(style):
    for seed in range(60):
        people, items = cast(r := random.Random(seed))
        depth = r.randint(2, len(items))
        orders = {name: r.sample(items, depth) for name in people}
        if style in ("choices", "list", "long"):
            items = [item for item in items if any(item in order for order in orders.values())]
        if style == "long":
            pairs = [
                [name, item, n] for name, order in orders.items() for n, item in enumerate(order, 1)
            ]
            rows = [["Student", "Project", "Rank"], *pairs]
        elif style == "list":
            rows = as_form(
                ["Put them in order"], {n: [";".join(o) + ";"] for n, o in orders.items()}, r
            )
        elif style == "choices":
            pattern = r.choice(["{word} choice", "Preference {n}", "What is your {word} choice?"])
            rows = as_form(
                [pattern.format(word=ORDINALS[n], n=n + 1) for n in range(depth)], orders, r
            )
        else:
            say = (lambda n: n + 1) if style == "numbers" else lambda n: f"{ORDINALS[n]} choice"
            cells = {
                name: [say(o.index(i)) if i in o else "" for i in items]
                for name, o in orders.items()
            }
            rows = as_form(
                items, cells, r, "Rank the projects" if style == "numbers" else "Which do you like?"
            )
        expected = {
            name: {i: len(items) - 1 - order.index(i) if i in order else 0 for i in items}
            for name, order in orders.items()
        }
        assert read(rows, r)[0] == expected, (seed, rows)


@pytest.mark.parametrize("style", ["points", "words", "long words"])
def test_answers(style):
    for seed in range(60):
        people, items = cast(r := random.Random(seed))
        words = r.choice(WORDS)
        options = range(10, 90) if style == "points" else list(words)
        given = {name: {item: r.choice(options) for item in items} for name in people}
        cells = {
            n: [v if style == "points" else words[v] for v in row.values()]
            for n, row in given.items()
        }
        if style == "long words":
            pairs = [
                [people.index(n), n, i, c]
                for n in people
                for i, c in zip(items, cells[n], strict=True)
            ]
            rows = [["member #", "member name", "submission", "bid"], *pairs]
        else:
            rows = as_form(items, cells, r, r.choice([None, "How much do you want it?"]))
        values, instance = read(rows, r)
        assert values == {n: {i: v or 0 for i, v in row.items()} for n, row in given.items()}, (
            seed,
            rows,
        )
        assert set(instance.forbidden) == {
            (n, i) for n in people for i in items if given[n][i] is None
        }


def test_inventories():
    for seed in range(200):
        people, items = cast(r := random.Random(seed))
        values = {name: {item: r.randint(10, 90) for item in items} for name in people}
        copies = [r.choice([1, 1, 6]) for _ in items]
        extras = {
            "Description": [f"Old {item}" for item in items],
            "Location": [r.choice(["Hall", "Shed", ""]) for _ in items],
            r.choice(["Qty", "Quantity"]): copies,
            r.choice(["Appraised value", "Estimate", "Value"]): [
                f"${r.randint(1, 999)}" for _ in items
            ],
        }
        extras = dict(r.sample(sorted(extras.items()), r.randint(0, 4)))
        numbered = r.randint(0, 1)
        rooms = r.choice([None, ["KITCHEN", "SHED"], ["Kitchen", "Shed"]])
        rows = [["No."] * numbered + [r.choice(["Item", "Asset"]), *extras, *people]]

        def add(label, cells, facts=None, number="", rows=rows, numbered=numbered, extras=extras):
            rows.append([number] * numbered + [label, *(facts or [""] * len(extras)), *cells])

        for room, group in enumerate((items[:2], items[2:])):
            if rooms:
                add(rooms[room], [""] * len(people))
            for item in group:
                at = items.index(item)
                add(
                    item,
                    [values[n][item] for n in people],
                    [c[at] for c in extras.values()],
                    at + 1,
                )
            if rooms and seed % 2:
                label = r.choice(["Subtotal", f"{rooms[room]} total"])
                add(label, [sum(values[name][item] for item in group) for name in people])
        if r.random() < 0.5:
            add("Points left", [r.randint(0, 9) for _ in people])
        found, instance = read([["Our inventory"]] * r.randint(0, 1) + rows, r)
        assert found == values, (seed, rows)
        assert list(instance.copies) == (
            copies if {"Qty", "Quantity"} & {*extras} else [1] * len(items)
        )
        assert ("Description" in instance.details) is ("Description" in extras)
        assert not rooms or instance.details["Section"][items[-1]] == rooms[1]


def test_two_people_with_one_name_and_two_lamps():
    r = random.Random(1)
    rows = [["Name", "Student ID", "Kiln"], ["Ada", 204, 5], ["Ada", 311, 7], ["Ada", 204, 9]]
    assert read(rows, r)[0] == {"Ada (204)": {"Kiln": 9}, "Ada (311)": {"Kiln": 7}}
    rows = [["Item", "Room", "Ada"], ["Lamp", "Hall", 5], ["Lamp", "Shed", 7]]
    assert read(rows, r)[0] == {"Ada": {"Lamp (Hall)": 5, "Lamp (Shed)": 7}}
