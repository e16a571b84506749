"""What a family is told, and how their values are gathered."""

import base64
import io
import json
import re
import zipfile
from fractions import Fraction
from xml.etree import ElementTree

import pytest
import xlsxwriter
from python_calamine import CalamineWorkbook

import evenhand
import money_oracle
import oracle
from evenhand import Money
from evenhand.engine import divide
from evenhand.explaining import Outcome, catalogue, find_tie
from evenhand.explaining.columns import Columns
from evenhand.explaining.marks import Box, Line, Text
from evenhand.explaining.money.strays import stray_values
from evenhand.explaining.shortfall import find_shortfall
from evenhand.explaining.viewpoints import Envy
from evenhand.model import drawn_order

LOPSIDED = "Person,Weight,House,Savings,Car\nAnn,2,41,12,2\nBo,1,39,12,3\nCy,1,45,12,3\n"
INVENTORY = "Item,Room,Qty,Appraised value\n'Total,Hall,1,900\nChair,Hall,6,60\n=Lamp,Shed,1,20\n"


def test_the_terminal_and_the_report_lead_with_who_falls_short(cli, tmp_path):
    (tmp_path / "t.csv").write_text(LOPSIDED)
    printed = cli("solve", "t.csv", "-o", "r.html").stdout
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    for text in (printed, page):
        assert "Cy gets only 5% of everything, for a share of 25%." in text
        assert "House is 75% of everything" in text and "House could be sold" in text
    assert "--money" in printed and "--money" not in page


def test_chores_and_near_shares():
    heavy = evenhand.chores({"Ann": {"Roof": 9, "Bins": 1}, "Bo": {"Roof": 9, "Bins": 1}})
    found = find_shortfall(heavy, evenhand.allocate(heavy, [1, 0]))
    assert found.headline.startswith("Bo does 90% of the work") and found.item == "Roof"
    near = evenhand.goods([[6, 4], [6, 4]])
    assert find_shortfall(near, evenhand.allocate(near, [0, 1])) is None


@pytest.mark.parametrize("make", [oracle.random_instance, money_oracle.random_instance])
def test_a_columns_area_is_its_worth_and_its_top_shows_envy(make):
    checked = 0
    for seed in range(150):
        instance = make(seed)
        if abs(instance.scaled).max(initial=0) > 10**6 or max(instance.scaled_weights) > 100:
            continue
        try:
            allocation = evenhand.allocate(instance, oracle.random_owners(instance, seed))
        except evenhand.InputError:
            continue
        picture, sign = Columns(instance, allocation, 0), 1 if instance.kind == "goods" else -1
        marks = picture.marks(40, 20)
        ground, level = (m.points[0][1] for m in marks if isinstance(m, Line))
        boxes = [m for m in marks if isinstance(m, Box) and m.fill != "veil"]
        middles = [
            m.x + m.width / 2
            for m in marks
            if isinstance(m, Text) and m.text in instance.agents and m.y > 17.5
        ]
        areas = set()
        for column, middle in zip(picture.columns, middles, strict=True):
            cash = list(allocation.payments.values())[column.person]
            assert column.net == instance.value(0, allocation.bundle(column.person)) + sign * cash
            blocks = [m for m in boxes if m.x + m.width / 2 == pytest.approx(middle)]
            if blocks:
                top, worth = min(m.y for m in blocks), column.net + column.owed.worth
                assert (sign * (level - top) > 1e-9) is (column.envy is not Envy.NONE), seed
                if picture.reach[1] <= picture.reach[0] or not column.owed.worth:
                    areas.add(sum(m.width * m.height for m in blocks) / float(worth))
                elif column.net > 0:
                    assert "smaller scale" in picture.caption
                    areas.add(blocks[0].width * (ground - top) / float(column.net))
                assert (ground - top) * column.net >= -1e-6
                checked += 1
        assert not areas or max(areas) == pytest.approx(min(areas))
    assert checked > 50


@pytest.mark.parametrize(
    ("values", "terms", "name", "tie"),
    [
        ([[7, 3], [70, 30]], {}, "auto", "decided who gets Item 1"),
        ([[7, 3], [6, 4]], {}, "auto", ""),
        ([[7, 3], [7, 3]], {"pinned": {"Item 1": "Agent 2"}}, "auto", ""),
        ([[7, 3], [7, 3]], {"money": Money()}, "auto", "decided who gets Item 1"),
        ([[70, 3], [70, 5]], {"money": Money(cash=200)}, "auto", "value Item 1 alike"),
        ([[70, 3], [60, 3]], {"money": Money(cash=100)}, "auto", "value Item 2 alike"),
        ([[7, 3], [8, 3]], {"money": Money(), "pinned": {"Item 2": "Agent 1"}}, "auto", ""),
        (
            [[7, 3]] * 30,
            {"copies": 15, "quotas": [evenhand.Quota(most=1)]},
            "auto",
            "the same answers",
        ),
        ([[7, 3], [3, 7]] * 15, {"copies": 15, "quotas": [evenhand.Quota(most=1)]}, "auto", ""),
        ([[7, 3], [6, 4]], {}, "round-robin", "another order"),
        ([[7, 3], [3, 7]], {}, "round-robin", ""),
    ],
)
def test_a_tie_is_told_just_when_the_order_decided(values, terms, name, tie):
    found = find_tie(divide(evenhand.goods(values, **terms), name, {}))
    told = found.text if found else ""
    assert tie in told and bool(told) is bool(tie)


def test_lots_give_everyone_a_chance_whatever_the_listing(cli, tmp_path):
    names = ["Ann", "Bo", "Cy"]
    firsts = [drawn_order(names, seed)[0] for seed in range(300)]
    assert min(map(firsts.count, range(3))) > 80
    assert firsts == [2 - drawn_order(names[::-1], seed)[0] for seed in range(300)]
    (tmp_path / "t.csv").write_text("Person,House\nAnn,7\nBo,7\nCy,7\n")
    seed = firsts.index(2)
    answer = json.loads(cli("solve", "t.csv", "--lots", str(seed), "--json", "-o", "r.html").stdout)
    assert answer["bundles"]["Cy"] == ["House"] and answer["lots"] == seed
    assert f"with the seed {seed}" in (tmp_path / "r.html").read_text(encoding="utf-8")


def test_the_report_is_for_signing_and_can_leave_out_the_values(cli, tmp_path):
    (tmp_path / "t.csv").write_text("Person,<b>Car,Rug\nAnn,7919,1013\nBo,6007,3001\n")
    cli("solve", "t.csv", "--money", "-o", "full.html")
    cli("solve", "t.csv", "--money", "--private", "-o", "private.html")
    full, private = (
        (tmp_path / f"{n}.html").read_text(encoding="utf-8") for n in ("full", "private")
    )
    for page in (full, private):
        assert page.index("Ann pays Bo") < page.index("Signature") < page.index("Checklist for Ann")
        assert "☐ &lt;b&gt;Car" in page and re.search(r"\d+ \w+ 20\d\d", page)
    for secret in ("7,919", "1,013", "6,007", "3,001", "5,460", "<img"):
        assert secret in full and secret not in private
    picture = ElementTree.fromstring(base64.b64decode(re.search(r'base64,([^"]+)', full)[1]))
    assert "<b>Car" in picture.itertext()
    assert "Only a report" in cli("solve", "t.csv", "--private", status=2).stderr


@pytest.fixture
def asked(cli, tmp_path):
    """Fill in someone's workbook. `change` may then alter its rows."""
    (tmp_path / "t.csv").write_text(INVENTORY)
    cli("convert", "t.csv", "t.evenhand", "--people", "Ann,Bo", "--money")
    cli("ask", "t.evenhand", "-o", "out")

    def reply(person, values, name=None, change=lambda rows: rows):
        book = CalamineWorkbook.from_path(tmp_path / "out" / f"Values from {person}.xlsx")
        top, rows = (every := book.get_sheet_by_index(0).to_python())[:5], every[5:]
        rows = change([[*row[:-1], value] for row, value in zip(rows, values, strict=True)])
        with xlsxwriter.Workbook(
            tmp_path / (name or f"{person}.xlsx"), {"strings_to_formulas": False}
        ) as saved:
            sheet = saved.add_worksheet()
            for number, row in enumerate(top + rows):
                sheet.write_row(number, 0, row)
        return name or f"{person}.xlsx"

    return reply


def collected(cli, tmp_path, *arguments):
    printed = cli("collect", "t.evenhand", *arguments, "-o", "o.evenhand")
    return evenhand.load(tmp_path / "o.evenhand").values, printed.stdout + printed.stderr


def test_a_workbook_holds_nobodys_values_and_replaces_nothing(cli, tmp_path):
    (tmp_path / "t.csv").write_text("Item,Ann,Bo\nCar,7919,6007\n")
    for _ in range(2):
        cli("ask", "t.csv", "-o", "out")
    files = list((tmp_path / "out").iterdir())
    assert len(files) == 4
    for path in files:
        archive = zipfile.ZipFile(io.BytesIO(path.read_bytes()))
        content = b"".join(archive.read(n) for n in archive.namelist() if "theme" not in n)
        assert b"SUM(B6" in content and b"7919" not in content and b"6007" not in content


def test_replies_are_matched_by_item_however_they_are_sorted(cli, tmp_path, asked):
    ann = asked("Ann", [1000, "", "$25.50"], change=lambda rows: rows[::-1])
    values, told = collected(cli, tmp_path, ann)
    assert values == ((1000, 60, Fraction("25.5")), (900, 60, 20)) and "missing: Bo." in told
    assert "Everyone has replied" in collected(cli, tmp_path, ann, asked("Bo", [""] * 3))[1]


def test_a_reply_to_an_older_list_is_questioned(cli, tmp_path, asked):
    older = asked("Ann", [1, 2, 3], change=lambda rows: [rows[0], ["Old chair", *rows[1][1:]]])
    assert (
        '--match "Old chair=Chair"'
        in cli("collect", "t.evenhand", older, "-o", "o.evenhand", status=2).stderr
    )
    values, told = collected(cli, tmp_path, older, "--match", "Old chair=Chair")
    assert values[0] == (1, 2, 20) and "no line for =Lamp" in told


def test_names_that_were_sorted_apart_from_their_rows_are_questioned(cli, asked):
    def jumble(rows):
        rows[0][0], rows[2][0] = rows[2][0], rows[0][0]
        return rows

    reply = asked("Ann", [1, 2, 3], change=jumble)
    assert (
        "as it is described" in cli("collect", "t.evenhand", reply, "-o", "o.csv", status=2).stderr
    )


def test_a_second_reply_a_bad_cell_and_a_stranger_are_refused(cli, tmp_path, asked):
    first, second = asked("Ann", [1, 2, 3]), asked("Ann", [4, 5, 6], "again.xlsx")
    for replies, message in (
        ((first, second), "again.xlsx: Ann has values already"),
        ((asked("Bo", [1, "lots", 3]),), "Bo.xlsx: The value of Chair for Bo"),
        (("t.csv",), "not a reply"),
    ):
        assert message in cli("collect", "t.evenhand", *replies, "-o", "o.csv", status=2).stderr
    assert collected(cli, tmp_path, first, second, "--replace")[0][0] == (4, 5, 6)


def test_everyone_who_envies_a_settlement_is_named():
    instance = evenhand.goods([[90, 3], [90, 6], [90, 9]], money=Money())
    unfair = evenhand.allocate(instance, [0, 0], payments=[-2, 1, 1])
    verdicts = {"wef": evenhand.check(instance, unfair, "wef")}
    outcome = Outcome(
        instance=instance, allocation=unfair, verdicts=verdicts, catalogue=catalogue()
    )
    assert outcome.on_envy.startswith("Agent 3 envies Agent 1")
    assert "Agent 2 has some envy too." in outcome.cautions


@pytest.mark.parametrize(
    ("house", "terms", "told"),
    [
        ([400, 0, 380], {}, ["Agent 2 values Item 1 at 0, though the middle value is 380"]),
        ([400, 4000, 380], {}, ["Agent 2 values Item 1 at 4,000"]),
        ([400, 200, 380], {}, []),
        ([400, 0, 380], {"forbidden": [("Agent 2", "Item 1")]}, []),
        ([400, 0], {}, []),
        ([400, 0], {"details": {"Appraised value": {"Item 1": "390"}}}, ["appraised at 390"]),
    ],
)
def test_a_value_far_from_the_others_is_pointed_out(house, terms, told):
    values = [[value, 9 * agent, 5] for agent, value in enumerate(house)]
    found = stray_values(evenhand.goods(values, money=Money(), **terms))
    assert len(found) == len(told) and all(map(str.__contains__, found, told))
