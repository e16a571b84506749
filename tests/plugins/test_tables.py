import csv
import io
import random
from fractions import Fraction

import pytest

import evenhand
import oracle
from evenhand import InputError, ReadOptions
from evenhand.files.by_format import read_data, read_file
from evenhand_plugins.formats import delimited

NAMES = {"agents": ["Ann", "Zoë"], "items": ["House", "Car"]}
CLEAN = evenhand.goods([["1200.5", 25], [50, 30]], [2, 1], **NAMES)


def read(text, encoding="utf-8", **options):
    return read_data(text.encode(encoding), "t.csv", ReadOptions(**options))


SAME_AS_CLEAN = {
    "clean": "Person,Weight,House,Car\nAnn,2,1200.5,25\nZoë,1,50,30\n",
    "old Mac line ends": "Person,Weight,House,Car\rAnn,2,1200.5,25\rZoë,1,50,30",
    "German": "Name;SHARE;House;Car\r\nAnn;2;1.200,50 €;25\r\nZoë;1;50;30\r\n",
    "French": "Name\tEntitlement\tHouse\tCar\nAnn\t2\t1\u202f200,5\t25\nZoë\t1\t50\t30\n",
    "Swiss": "Name;weight;House;Car\nAnn;2;CHF 1'200.50;25\nZoë;1;50;30\n",
    "dollars": 'Heir,Share,House,Car\nAnn,200%,"$1,200.50",$25\nZoë,100%,$50,$30\n',
    "fractions": "Person,Weight,House,Car\nAnn,4/2,1200½,25\nZoë,1,49 2/2,30\n",
    "spaces": ' Person , Weight ,House, "Car" \n Ann ,2 , 1200.5,25\nZoë\u00a0,1,50,30\n',
    "sep line": "sep=|\nPerson|Weight|House|Car\nAnn|2|1200.5|25\nZoë|1|50|30\n",
    "title and gaps": "Our estate\n\n,Person,Weight,,House,Car,\n,Ann,2,,1200.5,25,\n,,,\n,Zoë,1,,50,30,\n",
    "two-cell title": "Exported,2024\nPerson,Weight,House,Car\nAnn,2,1200.5,25\nZoë,1,50,30\n",
    "footnote": "Person,Weight,House,Car\nAnn,2,1200.5,25\nZoë,1,50,30\n,,,\nAsk Ann,,,\n",
    "totals": "Person,Weight,House,Car,Total\nAnn,2,1200.5,25,1225.5\nZoë,1,50,30,80\nTOTAL,3,1250.5,55,\n",
    "unnamed totals": "Person,Weight,House,Car\nAnn,2,1200.5,25\nZoë,1,50,30\n,,1250.5,55\n",
    "weight last": "Person,House,Car,Weight\nAnn,1200.5,25,2\nZoë,50,30,1\n",
    "data frame index": ",Person,Weight,House,Car\n0,Ann,2,1200.5,25\n1,Zoë,1,50,30\n",
    "form": "Timestamp,Email Address,Your name,Share,Worth? [House],Worth? [Car],Comments\n"
    "1/2/2024 10:00:00,a@example.org,Ann,2,1200.5,25,ok\n1/2/2024 11:00:00,z@example.org,Zoë,1,50,30,\n",
    "items in rows": "Item,Ann,Zoë\nWeight,2,1\nHouse,1200.5,50\nCar,25,30\n",
    "weights row only": ",Ann,Zoë,Total\nHouse,1200.5,50,1250.5\nCar,25,30,55\nShare,2,1,\n",
    "item names last, with remarks": "Ann,Zoë,Item,Remarks\n2,1,Weight,\n1200.5,50,House,old\n25,30,Car,\n",
    "long, retyped": "Person,Item,Value,Share,When\nAnn,House,1200.5,2,May\nANN.,Car,25,2,\nZoë,house,50,1,\nZoe\u0308,Car,30,1,\n",
    "wordy headings": "Name,Student ID,What is your share?,House,Car,Sum of points,Any other comments?\nAnn,1001,2,1200.5,25,1,ok\nZoë,1002,1,50,30,1,\nAverage,,,625,27,,\n",
    "numbered items": "#,Item name,Ann,Zoë\n1,House,1200.5,50\n2,Car,25,30\n3,Weight in %,2,1\n",
    "title with a date": "Estate,,,March 2024\nPerson,Weight,House,Car\nAnn,2,1200.5,25\nZoë,1,50,30\n",
    "long, with an index": ",agent,item,value,weight\n0,Ann,House,1200.5,2\n1,Ann,Car,25,2\n2,Zoë,House,50,1\n3,Zoë,Car,30,1\n",
    "long": "Item,Person,Value,Weight\nHouse,Ann,1200.5,2\nCar,Ann,25,\nHouse,Zoë,50,1\nCar,Zoë,30,1\n",
}  # fmt: skip


@pytest.mark.parametrize("text", SAME_AS_CLEAN.values(), ids=SAME_AS_CLEAN)
def test_an_ordinary_table_gives_the_clean_instance(text):
    assert read(text).instance == CLEAN


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_are_recognised(encoding):
    assert read(SAME_AS_CLEAN["German"], encoding).instance == CLEAN


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1251", ["Александр", "Екатерина", "Владимир"]),
        ("cp932", ["山田さん", "たなか", "すずき"]),
    ],
)
def test_other_code_pages_are_guessed_with_a_note(encoding, names):
    document = read("Person,Car\n" + "".join(f"{name},1\n" for name in names), encoding)
    assert list(document.instance.agents) == names and encoding in document.notes[0]


@pytest.mark.parametrize(
    ("text", "agents", "items"),
    [
        ("House,Car\n1,2\n3,4\n", ("Agent 1", "Agent 2"), ("House", "Car")),
        ("Ann,1,2\nBo,3,4\n", ("Ann", "Bo"), ("Item 1", "Item 2")),
        ("1,2\n3,4\n", ("Agent 1", "Agent 2"), ("Item 1", "Item 2")),
        ("1 2\n3 4\n", ("Agent 1", "Agent 2"), ("Item 1", "Item 2")),
        (
            ",Item 1,Item 2\nAgent 1,1,2\nAgent 2,3,4\n",
            ("Agent 1", "Agent 2"),
            ("Item 1", "Item 2"),
        ),
        (",Agent 1,Agent 2\nx,1,3\ny,2,4\n", ("Agent 1", "Agent 2"), ("x", "y")),
        ("Student,2023,2024\n101,1,2\n102,3,4\n", ("101", "102"), ("2023", "2024")),
        (",,0\nAnn,x,1\nAnn,y,2\nBo,x,3\nBo,y,4\n", ("Ann", "Bo"), ("x", "y")),
        ("Ann,x,1\nAnn,y,2\nBo,x,3\nBo,y,4\n", ("Ann", "Bo"), ("x", "y")),
    ],
)
def test_names_are_found_or_numbered(text, agents, items):
    instance = read(text).instance
    assert (instance.agents, instance.items, instance.values) == (agents, items, ((1, 2), (3, 4)))


@pytest.mark.parametrize(
    ("text", "message", "option", "first_row"),
    [
        (
            'Person,a\nAnn,"1,234"\n',
            "could be 1234 or 1.234.*--decimal",
            {"decimal": ","},
            ["1.234"],
        ),
        ("Person;a\nAnn;1.234\n", "could be 1.234 or 1234.*--decimal", {"decimal": ","}, [1234]),
        ("Ann,1,2,3\nBo,5,5,5\n", "counts upwards.*--no-header", {"header": False}, [1, 2, 3]),
        ("k,a\n1,7\n2,8\n3,9\n", "counts upwards.*--names", {"names": True}, [7]),
        ("Item,Weight,Ann\nCar,900,5\n", "--transpose", {"transpose": False}, [5]),
    ],
)
def test_a_doubt_names_the_option_that_settles_it(text, message, option, first_row):
    with pytest.raises(InputError, match=message):
        read(text)
    assert list(read(text, **option).instance.values[0]) == list(map(Fraction, first_row))


def test_one_cell_settles_the_number_style_for_the_whole_table():
    assert read("Person;a;b\nAnn;1,234;0,5\n").instance.values[0][0] == Fraction("1.234")
    assert read("Person;a;b\nAnn;1,234;0.5\n").instance.values[0][0] == 1234


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("Person,a,b\nAnn,1\n", "Row 2 has 2 cells, but row 1 has 3"),
        ("Person,a,b\nAnn,1,200,3\n", "Row 2 has 4 cells.*unquoted comma"),
        ('Person,a\n"Ann,1\n', "cut short"),
        ("Person,a,b\nAnn,1,6o\n", r"Row 2, column C \(the value of b for Ann\): '6o'"),
        ("Item,Ann,Bo\nCar,1,x\n", r"Row 2, column C \(the value of Car for Bo\)"),
        ("Ann,6o,25\nBo,50,30\n", "mixes numbers with text"),
        ("Person,a\nAnn,(5)\n", r"a for Ann\): \(5\) is negative"),
        ("Person,a\nAnn,NaN\n", "'NaN' is not a number"),
        ("Person,a\nAnn,1e999999999\n", "a for Ann.*past the limits"),
        ("Person;a;b\nAnn;1,5;2.5\n", "not written with a decimal comma"),
        ("Person,Weight,a\nAnn,,1\nBo,1,1\n", "weight of Ann: it is empty"),
        ("Person,a\nAnn,1\nAnn,2\n", "Two people are named 'Ann'"),
        ("Person,a,\nAnn,1,2\n", "Row 1, column C: a name is missing"),
        ("Person,Weight,Shares\nAnn,1,2\n", "could hold the weights"),
        ("Person,Item,Value\nAnn,a,1\nAnn,a,2\n", "a second time"),
        ("Person,a\n\0\1\2", "binary"),
    ],
)
def test_a_bad_table_is_refused_by_place(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_an_empty_cell_is_zero_for_goods_and_an_error_for_chores():
    text = "Person,a,b\nAnn,,2\nBo,3,-\n"
    document = read(text)
    assert document.instance.values == ((0, 2), (3, 0)) and "2 empty cells" in document.notes[0]
    with pytest.raises(InputError, match="a for Ann is empty"):
        read(text, kind="chores")


def test_load_warns_of_each_guess(tmp_path):
    (tmp_path / "t.csv").write_text(SAME_AS_CLEAN["items in rows"], encoding="utf-8")
    with pytest.warns(evenhand.EvenhandWarning) as caught:
        assert evenhand.load(tmp_path / "t.csv") == CLEAN
    assert "People were found in the columns" in str(caught[0].message)


AWKWARD = ["=1+1", "-x", "@a", "'=1", "'t Hooft", "Total", "Weight", "Item", "Value", "Name", "7",
           "a,b", 'say "hi"', "a;b", "two\nlines", "山田", "Given to", "Comments", "1/2/2024"]  # fmt: skip


@pytest.mark.parametrize("suffix", [".csv", ".tsv", ".xlsx"])
def test_what_is_written_reads_back_the_same(tmp_path, suffix):
    for seed in range(150):
        r, plain = random.Random(seed), oracle.random_instance(seed)
        instance = getattr(evenhand, plain.kind)(
            [[r.choice([value, value, "1.234"]) for value in row] for row in plain.values],
            plain.weights,
            agents=r.sample(AWKWARD, len(plain.agents)),
            items=r.sample(AWKWARD, len(plain.items)),
        )
        allocation = evenhand.allocate(instance, oracle.random_owners(instance, seed))
        evenhand.save(instance, tmp_path / f"t{suffix}", allocation if seed % 2 else None)
        document = read_file(tmp_path / f"t{suffix}", ReadOptions())
        assert document.instance == instance, seed
        assert document.allocation == (allocation if seed % 2 else None), seed


def test_no_name_is_written_as_a_formula(tmp_path):
    evenhand.save(evenhand.goods({"=1+1": {"+x": 1, "@y": 2}}), tmp_path / "t.csv", [0, 0])
    cells = [
        cell for row in csv.reader(io.StringIO((tmp_path / "t.csv").read_text())) for cell in row
    ]
    assert "'=1+1" in cells and not any(cell.startswith(tuple("=+-@")) for cell in cells)


def test_latex_is_escaped(tmp_path):
    evenhand.save(evenhand.goods({"[A&B]": {"50% \\x_": "1/3"}}), tmp_path / "t.tex")
    lines = (tmp_path / "t.tex").read_text().splitlines()
    assert lines[1] == r"Person & Weight & 50\% \textbackslash{}x\_ \\"
    assert lines[3] == r"{[}A\&B] & 1 & 1/3 \\"


def disturbed(instance, r):
    """The instance as someone might have typed it."""
    comma = r.random() < 0.5

    def number(value):
        text = f"{float(value):,.2f}" if r.random() < 0.5 else f"{float(value):.2f}"
        return r.choice(["{}", "€{}", " {} "]).format(
            text.translate({44: ".", 46: ","} if comma else {})
        )

    rows = [["Person", r.choice(["weight", "Share", "ENTITLEMENT"]), *instance.items]]
    for name, weight, row in zip(instance.agents, instance.weights, instance.values, strict=True):
        rows.append([name, str(weight), *map(number, row)])
    if r.random() < 0.5:
        rows.append(["Total", "", *(number(sum(c)) for c in zip(*instance.values, strict=True))])
    if r.random() < 0.5:
        rows = [list(column) for column in zip(*rows, strict=True)]
        rows[0][0] = r.choice(["", "Item"])
    if r.random() < 0.5:
        gap = r.randint(0, len(rows[0]))
        rows = [[*row[:gap], "", *row[gap:]] for row in rows]
    rows.insert(r.randint(0, len(rows)), [])
    rows = [["Who gets what"]] * r.randint(0, 1) + rows
    text = io.StringIO()
    csv.writer(
        text, delimiter=r.choice(",;\t"), lineterminator=r.choice(["\n", "\r\n", "\r"])
    ).writerows(rows)
    return text.getvalue().encode(r.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))


def test_a_disturbed_table_gives_the_same_instance():
    for seed in range(500):
        r = random.Random(seed)
        n, m = r.randint(2, 4), r.randint(1, 5)
        values = [
            [Fraction(r.randint(0, 10 ** r.randint(1, 8)), 100) for _ in range(m)] for _ in range(n)
        ]
        instance = evenhand.goods(
            values, r.choices([1, 2, "1/3"], k=n), agents=["Ann", "Zoë", "Bo", "Cy"][:n]
        )
        assert read_data(disturbed(instance, r), "t.csv", ReadOptions()).instance == instance, seed


def test_a_flaw_in_utf8_is_not_taken_for_another_code_page():
    with pytest.raises(InputError, match="not valid utf-8 text at byte 30"):
        read_data(
            "Person,a\nZoë,1\nJosé,2\nCaf\x00".encode()[:-1] + b"e \xe9,3\n", "t.csv", ReadOptions()
        )


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("Name,Stake,House\nAnn,3,60\nBo,1,50\n", "'Stake' was read as an item"),
        ("name,item,value\nAnn,weight,2\nAnn,House,60\n", "'weight' was read as an item"),
        ("Name,Shares (Apple),House\nAnn,2000,60\nBo,1000,50\n", "was read as an item"),
        (
            "Name,a,b,Check\nAnn,60,40,100\nBo,50,50,100\n",
            "'Check' was read as an item, but equals",
        ),
        ("Task,Ann,Bo\nDishes,9,1\nBins,1,9\n", "says 'Task', but was read as goods"),
        ("Our chores\nName,a,b\nAnn,9,1\n", "says 'chores', but was read as goods"),
        ("What,Ann,Bo\nHouse,6,5\nCar,2,4\n", "rows were read as people"),
        ("Name,Weight,a\nAnn,0.333333333,1\nBo,0.666666667,1\n", "If it means 1/3"),
        ('Name,a\nAnn,"$250,000"\n', "was read as 250000"),
    ],
)
def test_a_reading_that_may_be_wrong_is_never_silent(text, note):
    assert note in " ".join(read(text).notes)


def test_a_clean_table_has_no_notes():
    assert read(SAME_AS_CLEAN["clean"]).notes == ()


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (lambda: ["Person" + ",x" * 1_000_001, "Ann" + ",1" * 1_000_001], "1,000,001 items"),
        (
            lambda: ["Our estate", "Person,Weight,a,Total", *['"Al",1,2,2'] * 10_001],
            "10,001 people",
        ),
        (lambda: ["Item" + ",Al" * 10_001, "Car" + ",1" * 10_001], "10,001 people"),
        (lambda: ["person,item,value", *(f"p{n},Car,1" for n in range(10_001))], "10,001 people"),
    ],
)
def test_a_table_past_the_limits_is_refused_before_it_is_read(monkeypatch, lines, message):
    monkeypatch.setattr(delimited, "read_table", None)
    with pytest.raises(InputError, match=message):
        delimited.read_delimited("\n".join(lines()).encode(), ReadOptions())


@pytest.mark.parametrize(
    ("corner", "count", "shape"), [("Person", 10_000, (10_000, 2)), ("Item", 10_001, (2, 10_001))]
)
def test_a_table_at_the_limits_is_read(corner, count, shape):
    lines = [
        "Title",
        f"{corner},a,b,Total",
        *(f"x{n},1,2,3" for n in range(count)),
        "Total,1,1,2",
        *[",,,"] * 99,
    ]
    document = delimited.read_delimited("\n".join(lines).encode(), ReadOptions())
    assert document.instance.scaled.shape == shape
