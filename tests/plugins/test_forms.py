"""Forms, bids and inventories: the sample files, and what the options put right."""

import json
import shlex
from fractions import Fraction
from pathlib import Path

import pytest

import evenhand
from evenhand import Doubt, InputError, Quota, ReadOptions
from evenhand.files import read_data, read_file
from evenhand.files.document import read_document

INPUTS = Path(__file__).parents[1] / "inputs"
EXPECTED = json.loads((INPUTS / "expected.json").read_text(encoding="utf-8"))


def sample(name, **options):
    return read_file(INPUTS / name, ReadOptions(**options))


def read(text, encoding="utf-8", **options):
    return read_data(text.encode(encoding), "t.csv", ReadOptions(**options))


def table(document):
    instance = document.instance
    rows = zip(instance.agents, instance.values, strict=True)
    return {agent: dict(zip(instance.items, row, strict=True)) for agent, row in rows}


@pytest.mark.parametrize("name", [name for name, each in EXPECTED.items() if "values" in each])
def test_a_sample_gives_its_reading(cli, tmp_path, name):
    expected = EXPECTED[name]
    cli("convert", str(INPUTS / name), "t.evenhand", *expected.get("options", ()))
    document = read_document((tmp_path / "t.evenhand").read_bytes())
    instance, rows = document.instance, zip(expected["people"], expected["values"], strict=True)
    assert table(document) == {
        name: dict(zip(expected["items"], row, strict=True)) for name, row in rows
    }
    assert (instance.kind, list(instance.agents)) == (expected["kind"], expected["people"])
    assert list(map(list, instance.forbidden)) == expected.get("forbidden", [])
    assert list(instance.weights) == expected.get("weights", [1] * len(instance.agents))
    assert instance.copies == tuple(expected.get("copies", {}).get(i, 1) for i in instance.items)


@pytest.mark.parametrize(
    ("name", "message", "answer"),
    [
        ("negative_cannot.csv", "Row 2, column C.*--scale=-5=forbidden", "-5 means forbidden"),
        ("chores_cannot.csv", "that Ines cannot do Mowing", "Yes, N/A means forbidden"),
        ("duplicate_headers.csv", "column B and column D.*--column", "Leave column D out"),
        ("zero_share.csv", "Cy has a share of 0", "Leave Cy out"),
        ("estate_value_only.csv", "no people yet", None),
        ("weights_only.csv", "no items", None),
        ("rota.csv", "no values", None),
        ("uncalculated.xlsx", "Cell B2 has a formula", None),
    ],
)
def test_a_sample_asks_and_the_answer_settles_it(cli, name, message, answer):
    with pytest.raises(InputError, match=message) as raised:
        sample(name)
    if answer is not None:
        typed = str(raised.value).split("(--")[1].split(")")[0].removesuffix(", or =N")
        cli("convert", str(INPUTS / name), "t.evenhand", *shlex.split(f"--{typed}"))
        assert sample(name, **raised.value.answers[answer]).instance.agents


def test_what_the_other_samples_mean():
    bids = sample("bids_hotcrp.csv")
    assert table(bids) == {"Ada Novak": {"11": 25, "12": 0}, "Ben Okafor": {"11": 0, "12": 10}}
    assert bids.instance.forbidden == (("Ben Okafor", "11"),) and "shifted" in bids.notes[-1]
    for name in ("error_on_other_sheet.xlsx", "far_cell_on_hidden_sheet.xlsx"):
        assert sample(name).instance.values[0] == (60, 25, 3)
    assert sample("uncategorised.cat").instance.values == ((1, 0, 0), (0, 1, 0))
    assert sample("one_category.cat").instance.values == ((1, 1, 0), (0, 1, 1))
    assert not sample("one_category.cat").instance.forbidden
    assert "Vote = 1, Not Selected = 0" in sample("categories_from_0.cat").notes[0]
    assert sample("czech.csv").instance.agents == ("Jiří", "Věra", "Tomáš")
    assert sample("turkish.csv").instance.agents == ("Ayşe", "Çağrı", "Gül")
    assert set(sample("form_max_column.csv").instance.quotas) == {
        Quota(most=2, agents="Ada"),
        Quota(most=1, agents="Ben"),
    }
    assert "R_ccc gave no values" in sample("form_qualtrics_meta.csv").notes[-1]
    mowing = sample("chores_cannot.csv", scale={"n/a": "forbidden"}).instance
    assert (mowing.forbidden, mowing.values[0]) == ((("Ines", "Mowing"),), (3, 5, 1))


def test_what_only_looks_like_ranks_is_read_as_values_and_questioned():
    document = sample("ranks_partial.csv")
    (doubt,) = (note for note in document.notes if isinstance(note, Doubt))
    assert document.instance.values[0] == (1, 2, 3, 0) and "--ranks" in doubt
    assert not any(isinstance(n, Doubt) for n in sample("ranks_partial.csv", ranks=False).notes)
    assert sample("ranks_partial.csv", ranks=True, scores=(9, 4, 1, 0)).instance.values[0] == (
        9,
        4,
        1,
        0,
    )
    assert sample("ranks_partial.csv", ranks=True, kind="chores").instance.values[0] == (1, 2, 3, 4)


def test_a_heading_that_says_more_is_better_is_not_ranks():
    text = "Timestamp,Name,Rank these (3 = best) [a],Rank these (3 = best) [b]\n1/2/26,Ann,1,2\n"
    assert table(read(text)) == {"Ann": {"a": 1, "b": 2}}


def test_an_unsure_code_page_offers_the_spellings():
    notes = read("Name,Car\nMaría,1\nSøren,2\n", "cp1252").notes
    assert notes[0].answers == {
        "Søren (cp1252)": {"encoding": "cp1252"},
        "Sřren (cp1250)": {"encoding": "cp1250"},
    }


def test_details_are_kept_saved_and_reported(cli, tmp_path):
    details = sample("estate_described.csv").instance.details
    assert details["Room"]["Canoe"] == "Shed" and details["Appraised value"]["Canoe"] == "1500"
    assert sample("estate_sections.csv").instance.details["Section"]["Lathe"] == "SHED"
    for suffix in (".evenhand", ".csv", ".xlsx"):
        notes = cli("convert", str(INPUTS / "estate_described.csv"), f"t{suffix}").stderr
        saved = read_file(tmp_path / f"t{suffix}", ReadOptions())
        assert saved.instance.details == details and saved.instance.copies == (1, 1, 6, 1)
        assert "Qty" not in notes and "Quantity = copies" in notes and not saved.notes
    assert "details" in cli("convert", "t.evenhand", "t.tex").stderr
    cli("solve", "t.evenhand", "-o", "r.html")
    assert "Four drawers" in (tmp_path / "r.html").read_text(encoding="utf-8")


def test_with_money_an_empty_cell_is_the_appraised_value():
    text = "Item,Appraised value,Ann,Bo\nCar,$900,1200,\nLamp,,,5\n"
    assert read(text, money=True).instance.values == ((1200, 0), (900, 5))
    assert read(text).instance.values == ((1200, 0), (0, 5))
    alone = sample("estate_value_only.csv", people=("Ann", "Bo"), money=True).instance
    assert alone.values == ((120, 500, 300),) * 2


@pytest.mark.parametrize(
    ("text", "columns", "expected"),
    [
        ("Name,Shoe,a,b\nAnn,38,5,1\n", {"shoe": "ignore"}, {"Ann": {"a": 5, "b": 1}}),
        ("Name,Total,a\nAnn,3,5\n", {"Total": "value"}, {"Ann": {"Total": 3, "a": 5}}),
        ("Name,Total,a\nAnn,3,5\n", {"Total": "item"}, {"Ann": {"Total": 3, "a": 5}}),
        ("Item,Price,Bo\nCar,3,5\n", {"Price": "person"}, {"Price": {"Car": 3}, "Bo": {"Car": 5}}),
        ("Wat,Ann\nCar,3\nLamp,5\n", {"Wat": "item"}, {"Ann": {"Car": 3, "Lamp": 5}}),
        ("Item,Ann\nShare,3\nCar,5\n", {"Share": "value"}, {"Ann": {"Share": 3, "Car": 5}}),
        ("Item,Ann\nOld,3\nCar,5\n", {"row 2": "ignore"}, {"Ann": {"Car": 5}}),
        (
            "u,v,w,x\n7,1,9,4\n7,2,9,6\n",
            {"u": "person", "v": "item", "x": "value"},
            {"7": {"1": 4, "2": 6}},
        ),
        (
            "Name,Wish,Else\nAnn,x,y\nBo,y,\n",
            {"B": "choice", "C": "choice"},
            {"Ann": {"x": 1, "y": 0}, "Bo": {"x": 0, "y": 1}},
        ),
        (
            'Name,Days\nAnn,"Mon, Tue"\nBo,"Tue, Wed"\nCy,Mon\n',
            {"Cy": "ignore", "Days": "wanted"},
            {"Ann": {"Mon": 1, "Tue": 1, "Wed": 0}, "Bo": {"Mon": 0, "Tue": 1, "Wed": 1}},
        ),
    ],
)
def test_any_role_can_be_changed(text, columns, expected):
    assert table(read(text, columns=columns)) == expected


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"columns": {"Sofa": "ignore"}}, "No column or row is called 'Sofa'.*'Name', 'a'"),
        ({"columns": {"a": "price"}}, "cannot be 'price'. The roles are"),
        ({"columns": {"a": "copies"}}, "Each row is a person"),
        ({"columns": ["a"]}, "must be a mapping"),
        ({"scale": {"1": "much"}}, "The worth of '1'"),
        ({"ranks": True}, "'2.5' is not a rank"),
        ({"people": ("Bo",)}, "names its people already"),
    ],
)
def test_a_bad_option_is_named(options, message):
    with pytest.raises(InputError, match=message):
        read("Name,a,b\nAnn,1,2.5\n", **options)


@pytest.mark.parametrize(
    "text",
    [
        "Name,Badge,a,b\nAnn,20417733,50,30\nBo,20398120,10,70\n",
        "Name,Badge,a,b\nAnn,7,60,40\nBo,9,10,90\n",
        "Name,Badge score,a,b\nAnn,20,50,30\nBo,15,10,70\n",
        "Name,Badge,Q1,Q2,Q3\nAnn,2,5,3,4\nBo,1,1,7,4\n",
        "Item,Badge,Ann,Bo\nCar,900,40,10\nLamp,350,60,90\n",
    ],
)
def test_an_unlike_column_is_never_taken_in_silence(text):
    assert any("'Badge" in note and "unlike" in note for note in read(text).notes)


def test_an_ignored_option_is_a_warning(cli):
    assert "scores were ignored" in read("Name,a\nAnn,7\n", scores=(5, 3)).notes[0]
    assert "no sheets" in read("Name,a\nAnn,7\n", sheet="2").notes[0]
    assert "(--ranks)" in cli("convert", "--example", "estate", "t.csv", "--ranks").stderr
    assert "(--header)" in sample("old_preflib.soc", header=True).notes[-1]


def test_fractions_are_written_so_that_a_spreadsheet_keeps_them(tmp_path):
    instance = evenhand.goods({"Ann": {"a": "7/3", "b": "1/2001"}}, [Fraction(1, 3)])
    evenhand.save(instance, tmp_path / "t.csv")
    assert (tmp_path / "t.csv").read_text().splitlines()[1] == "Ann,0 1/3,2 1/3,'1/2001"
    assert evenhand.load(tmp_path / "t.csv") == instance


def test_the_latest_answer_is_found_by_its_time():
    rows = "13/3/2026 8:00:00,Ann,9\n2/3/2026 9:00:00,ann,5\n14/3/2026 9:00:00,Ann,\n"
    assert table(read(f"Timestamp,Name,a\n{rows}")) == {"Ann": {"a": 9}}


WHEN = "3/2/2026 9:14:02"


@pytest.mark.parametrize(
    ("text", "ann", "barred"),
    [
        ("Name,First choice,Reserve\nAnn,a,b\nBo,b,a\n", {"a": 1, "b": 0}, ""),
        ("Name,Favourite,Second choice\nAnn,a,b\nBo,b,a\n", {"a": 1, "b": 0}, ""),
        ("Name,First choice,Why your first choice?\nAnn,a,Fun\nBo,b,Pay\n", {"a": 1, "b": 0}, ""),
        ("Name,Choice\nAnn,a\nBo,b\nCy,Not answered yet\n", {"a": 1, "b": 0}, ""),
        ("Student,Choice number,Project\nAnn,1,a\nAnn,2,b\n", {"a": 1, "b": 0}, ""),
        ("Name,a,b\nAnn,1 - Most wanted,2 - Least wanted\n", {"a": 1, "b": 0}, ""),
        ("Name,a,b\nAnn,1 - Least wanted,5 - Most wanted\n", {"a": 1, "b": 5}, ""),
        (
            f"Timestamp,Name,Unavailable? [a],Unavailable? [b]\n"
            f"{WHEN},Ann,Yes,No\n{WHEN},Bo,No,No\n",
            {"a": 0, "b": 1},
            "a",
        ),
        (f"Timestamp,Name,a,b,How keen are you?\n{WHEN},Ann,7,3,4\n", {"a": 7, "b": 3}, ""),
        ("Item,Insured for,Ann,Ann notes\na,900,7,Mum's\nb,300,3,\n", {"a": 7, "b": 3}, ""),
        ("Item,Ann,Bo\na,7,5\nb,3,9\nBudget,100,100\n", {"a": 7, "b": 3}, ""),
        (
            "Poll,,,\n,Mon,,Tue\n,am,pm,am\nAnn,OK,,(OK)\nCount,1:0,0:0,0:1\n",
            {"Mon am": 2, "Mon pm": 0, "Tue am": 1},
            "",
        ),
        (
            "paper,first,last,preference\n1,Ann,,5X\n2,Ann,,-100\n3,Ann,,-5\n"
            "2,Bo,Li,1\n1,Bo,Li,1\n3,Bo,Li,1\n",
            {"1": 10, "2": 0, "3": 0},
            "2",
        ),
    ],
)
def test_other_habits_of_forms(text, ann, barred):
    document = read(text)
    assert table(document)["Ann"] == ann and "Count" not in document.instance.agents
    assert "".join(item for _, item in document.instance.forbidden) == barred


def test_a_choice_that_the_user_adds_keeps_its_place():
    document = read("Name,First choice,Else\nAnn,a,b\nBo,c,d\n", columns={"Else": "choice"})
    assert table(document)["Ann"] == {"a": 3, "b": 2, "c": 0, "d": 0}


def test_two_grids_about_different_things_are_questioned():
    headings = ",".join(f"{q} [{x}]" for q, xs in (("Points", "ab"), ("Skills", "cd")) for x in xs)
    text = f"Timestamp,Name,{headings}\n{WHEN},Ann,70,30,4,2\n"
    (doubt,) = (note for note in read(text).notes if isinstance(note, Doubt))
    assert table(read(text, **doubt.answers["Only Points"])) == {"Ann": {"a": 70, "b": 30}}


@pytest.mark.parametrize(
    ("details", "names"),
    [
        (["Email"], ["Ann (a@example.org)", "Bo (2) (b@example.org)", "Bo (3) (c@example.org)"]),
        (
            ["Email", "Student ID"],
            ["Ann (a@example.org) (1)", "Bo (b@example.org) (2)", "Bo (c@example.org) (3)"],
        ),
    ],
)
def test_a_persons_detail_joins_their_name_and_still_tells_them_apart(details, names):
    form = (
        "Timestamp,Email,Name,Student ID,First choice\n"
        "3/2/2026 9:00,a@example.org,Ann,1,Drone\n"
        "3/2/2026 9:01,b@example.org,Bo,2,Drone\n"
        "3/2/2026 9:02,c@example.org,Bo,3,Drone\n"
        "3/2/2026 9:03,a@example.org,Ann,1,Bridge\n"
    )
    values = table(read(form, columns=dict.fromkeys(details, "detail")))
    assert list(values) == names and values[names[0]]["Bridge"] > values[names[0]]["Drone"]
