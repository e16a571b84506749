"""Workbooks, PrefLib and JSON; damaged files of every format; and the reference data."""

import io
import json
import random
import zipfile
from fractions import Fraction

import pytest
import xlsxwriter
from preflibtools.instances import CategoricalInstance, OrdinalInstance

import evenhand
from evenhand import InputError, ReadOptions
from evenhand.files.by_format import read_data, read_file

ROWS = [["Person", "Weight", "House", "Car"], ["Ann", 2, 1.234, 0.1 + 0.2], ["Bo", 1, 50, "30"]]
EXPECTED = evenhand.goods(
    {"Ann": {"House": "1.234", "Car": "0.3"}, "Bo": {"House": 50, "Car": 30}}, [2, 1]
)
RANKINGS = """# DATA TYPE: toi
# NUMBER ALTERNATIVES: 4
# NUMBER VOTERS: 3
# ALTERNATIVE NAME 1: a
# ALTERNATIVE NAME 2: b
# ALTERNATIVE NAME 3: c
# ALTERNATIVE NAME 4: d
2: 3,{1,2},4
1: 2
"""
CATEGORIES = """# DATA TYPE: cat
# NUMBER ALTERNATIVES: 4
# NUMBER VOTERS: 2
# NUMBER CATEGORIES: 4
# CATEGORY NAME 1: Yes
# CATEGORY NAME 2: Maybe
# CATEGORY NAME 3: Conflict
# CATEGORY NAME 4: No
1: 1,{},2,3
1: {2,3},4,{},1
"""


def read(data, name, **options):
    return read_data(
        data if isinstance(data, bytes) else data.encode(), name, ReadOptions(**options)
    )


def xlsx(extra=lambda sheet: None, **sheets):
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number + 1, 1, row)
            extra(sheet)
    return output.getvalue()


@pytest.mark.parametrize("suffix", [".xls", ".ods"])
def test_older_and_open_workbooks_are_read(root, suffix):
    assert evenhand.load(root / "tests" / "fixtures" / f"table{suffix}") == EXPECTED


def test_a_sheet_is_chosen_by_name_or_number_and_a_cover_is_passed_over():
    data = xlsx(Cover=[["Read me"]], Values=ROWS, Other=[["Person", "x"], ["Cy", 1]])
    document = read(data, "t.xlsx")
    assert document.instance == EXPECTED and "--sheet" in document.notes[0]
    assert document.sheets == ("Cover", "Values", "Other")
    for sheet in ("other", "3"):
        assert read(data, "t.xlsx", sheet=sheet).instance.agents == ("Cy",)
    with pytest.raises(InputError, match="no sheet 'x', only Cover, Values and Other"):
        read(data, "t.xlsx", sheet="x")


@pytest.mark.parametrize(
    ("extra", "message"),
    [
        (lambda sheet: sheet.write_formula(2, 3, "=1/0", None, "#DIV/0!"), "Cell D3 has a formula"),
        (lambda sheet: sheet.write_formula(2, 3, "=1+1", None, ""), "Cell D3 has a formula"),
        (lambda sheet: sheet.write(1_000_000, 16_000, 1), "too many"),
        (lambda sheet: sheet.write(2, 3, True), "'True' is not a number"),
    ],
)
def test_a_cell_that_would_be_misread_is_refused(extra, message):
    with pytest.raises(InputError, match=message):
        read(xlsx(extra, Values=ROWS), "t.xlsx")


def test_a_workbook_that_unpacks_past_the_limit_is_refused():
    output = io.BytesIO()
    with (
        zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/worksheets/sheet1.xml", "w") as part,
    ):
        for _ in range(201):
            part.write(bytes(10**6))
    with pytest.raises(InputError, match="200 MB"):
        read(output.getvalue(), "t.xlsx")


def test_a_written_workbook_has_no_formulas(tmp_path):
    evenhand.save(evenhand.goods({"=1+1": {"=A1": 1}}), tmp_path / "t.xlsx", [0])
    with zipfile.ZipFile(tmp_path / "t.xlsx") as archive:
        assert b"<f>" not in archive.read("xl/worksheets/sheet1.xml")
        assert b"<t>=1+1</t>" in archive.read("xl/sharedStrings.xml")


@pytest.mark.parametrize(
    ("text", "name", "options", "rows"),
    [
        (RANKINGS, "t.toi", {}, [[1, 1, 3, 0], [1, 1, 3, 0], [0, 3, 0, 0]]),
        (RANKINGS, "t.toi", {"kind": "chores"}, [[2, 2, 1, 4], [2, 2, 1, 4], [2, 1, 2, 2]]),
        (RANKINGS, "t.toi", {"scores": (9, 4, 0)}, [[4, 4, 9, 0], [4, 4, 9, 0], [0, 9, 0, 0]]),
        (CATEGORIES, "t.cat", {}, [[2, 0, 0, 0], [0, 2, 2, 1]]),
        (CATEGORIES, "t.cat", {"kind": "chores"}, [[1, 3, 3, 3], [3, 1, 1, 2]]),
        (CATEGORIES, "t.cat", {"scores": ("10", "3", "1")}, [[10, 0, 1, 0], [1, 10, 10, 3]]),
    ],
)
def test_preflib_scores(text, name, options, rows):
    instance = read(text, name, **options).instance
    assert instance.scaled.tolist() == rows
    banned = (("Agent 1", "Item 2"), ("Agent 1", "Item 4")) if name == "t.cat" else ()
    assert instance.forbidden == banned


def assert_matches_preflibtools(path):
    instance = read_file(path, ReadOptions()).instance
    if path.suffix == ".cat":
        peer = CategoricalInstance(str(path))
        ballots = [b for b in peer.preferences for _ in range(peer.multiplicity[b])]
    else:
        peer = OrdinalInstance(str(path))
        ballots = peer.full_profile()
    assert list(instance.items) == list(peer.alternatives_name.values())
    for agent, ballot in zip(range(len(instance.agents)), ballots, strict=True):
        tiers = {item - 1: tier for tier, group in enumerate(ballot) for item in group}
        ranks = [tiers.get(item, len(ballot)) for item in range(len(instance.items))]
        if path.suffix == ".cat":
            expected = [max(0, len(ballot) - 1 - rank) for rank in ranks]
            assert instance.allowed[agent].tolist() == [rank < len(ballot) for rank in ranks]
        else:
            expected = [sum(other > rank for other in ranks) for rank in ranks]
        assert instance.scaled[agent].tolist() == expected


def test_rankings_match_preflibtools(tmp_path):
    (tmp_path / "t.toi").write_text(RANKINGS)
    assert_matches_preflibtools(tmp_path / "t.toi")


def test_the_reference_preflib_files_match_preflibtools(shared):
    paths = list((shared / "data" / "preflib").iterdir())
    assert paths
    for path in paths:
        assert_matches_preflibtools(path)


def test_every_reference_file_is_divided_within_its_rules(shared):
    paths = [path for path in (shared / "data").rglob("*.*") if path.suffix != ".md"]
    assert paths
    for path in paths:
        instance = read_file(path, ReadOptions()).instance
        bundles = evenhand.solve(instance, time_limit=0.3).allocation.bundles
        assert not any(item in bundles[agent] for agent, item in instance.forbidden)


def test_fairpyx_json_names_every_field_that_is_ignored():
    valuations = {"Ann": {"a": 0.1, "b": None}, "Bo": {"b": 3}}
    fields = {"item_weights": 1, "colour": {}, "agent_conflicts": {"Bo": ["a"]}}
    document = read(json.dumps({"valuations": valuations, **fields}), "t.json")
    assert document.instance.values == ((Fraction(1, 10), 0), (0, 3))
    assert document.instance.forbidden == (("Bo", "a"),)
    assert "2 missing values" in document.notes[0]
    assert "item_weights and colour" in document.notes[2]
    assert read(json.dumps(valuations), "t.json").instance.values == document.instance.values


@pytest.mark.parametrize(
    ("text", "name", "message"),
    [
        ("[" * 100_000, "t.json", "nested too deeply"),
        ("[" * 100_000, "t.evenhand", "nested too deeply"),
        ('{"Ann": {"a": 1}, "Ann": {}}', "t.json", "'Ann' appears twice"),
        ('{"Ann": {"a": 1e999999999}}', "t.json", "past the limits"),
        ('{"Ann": {"a": 1', "t.json", "line 1, column 16"),
        (RANKINGS[:-5], "t.toi", "cut short"),
        (RANKINGS.replace("2: 3", "999999999: 3"), "t.toi", "the limit is"),
        (RANKINGS.replace("1: 2", "1: 2,2"), "t.toi", "Line 9 lists 2 twice"),
        (RANKINGS.replace("toi", "toc"), "t.toc", "ranks 1 of 4"),
    ],
    ids=range(9),
)
def test_a_bad_file_is_refused_with_its_cause(text, name, message):
    with pytest.raises(InputError, match=message):
        read(text, name)


def damaged(data, r):
    data = bytearray(data)
    for _ in range(r.randint(1, 3)):
        at, kind = r.randrange(len(data) + 1), r.random()
        if kind < 0.15:
            del data[at:]
        elif kind < 0.45:
            del data[at : at + r.randint(1, 9)]
        else:
            junk = r.choice([r.randbytes(1), *(bytes([sign]) for sign in b'",;:\n{}[]-.0e9 ')])
            data[at : at + r.randint(0, 1)] = junk
    return bytes(data)


def test_damage_gives_an_instance_or_a_clear_error_and_never_a_crash(root):
    fixtures = root / "tests" / "fixtures"
    samples = {
        "t.csv": b'Title\nPerson,Weight,"a",b,Total\nAnn,2,"1,200.5",1/3,9\nBo,1,5%,,\nGiven to,,Ann,Bo,\n',
        "t.tsv": b"Person\tItem\tValue\nAnn\ta\t1\nAnn\tb\t2,5\nBo\ta\t3\n",
        "t.json": b'{"valuations": {"A": {"a": 1}, "B": {"a": 2}}, "agent_conflicts": {"A": ["a"]}}',
        "t.toi": RANKINGS.encode(),
        "t.cat": CATEGORIES.encode(),
        "t.xlsx": xlsx(Values=ROWS),
        **{path.name: path.read_bytes() for path in fixtures.iterdir()},
    }  # fmt: skip
    for name, data in samples.items():
        refused = 0
        for seed in range(400):
            try:
                read(damaged(data, random.Random(seed)), name)
            except InputError:
                refused += 1
        assert refused > 20, name


def test_a_spreadsheets_third_is_a_third_and_hidden_rows_are_noted(tmp_path):
    rows = [["Name", "Weight", "a"], ["Ann", 1 / 3, 1], ["Bo", 0.666666666666667, 1]]
    document = read(
        xlsx(lambda sheet: sheet.set_row(3, options={"hidden": True}), S=rows), "t.xlsx"
    )
    assert document.instance.scaled_weights == (1, 2) and "hides some rows" in document.notes[0]
    nearly = evenhand.goods([["0.333333333333333"]])
    evenhand.save(nearly, tmp_path / "t.xlsx")
    assert evenhand.load(tmp_path / "t.xlsx") == nearly


def test_json_by_position_bare_with_weights_or_transposed():
    by_position = '{"valuations": [[1, 2], [3, 4]], "agent_conflicts": {"0": [1]}, "weights": {"1": 2, "0": 1}}'
    expected = evenhand.goods([[1, 2], [3, 4]], [1, 2], forbidden=[("Agent 1", "Item 2")])
    assert read(by_position, "t.json").instance == expected
    by_item = '{"x": {"Ann": 1, "Bo": 3}, "y": {"Ann": 2, "Bo": 4}, "weights": [2, 1]}'
    expected = evenhand.goods({"Ann": {"x": 1, "y": 2}, "Bo": {"x": 3, "y": 4}}, [2, 1])
    assert read(by_item, "t.json", transpose=True).instance == expected


def test_odd_spaces_and_split_accents_change_no_name():
    assert read(RANKINGS.replace("NAME 4", "NAME\u00a04"), "t.toi").instance.items[3] == "d"
    assert read(xlsx(S=[["Name", "a"], ["Zoe\u0308", 1]]), "t.xlsx").instance.agents == ("Zoë",)
