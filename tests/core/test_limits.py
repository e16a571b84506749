"""Copies and quotas in files, flags and messages."""

import json
import warnings

import pytest
from python_calamine import CalamineWorkbook

import evenhand
import quota_oracle
from evenhand import InfeasibleError, InputError, Quota, ReadOptions
from evenhand.explaining import EnvyGraph
from evenhand.files import read_data, read_file
from evenhand.files.document import DOCUMENT_FORMAT, read_document


def test_a_version_2_document_with_quotas_opens_whole(root):
    data = (root / "tests/fixtures/version-2-quotas.evenhand").read_bytes()
    document = read_document(data)
    instance = document.instance
    assert instance.copies == (3, 1, 1) and instance.one_copy_each and instance.leftovers
    assert instance.quotas == (
        Quota(least=1, most=2),
        Quota(most=1, agents=["Ann"], items=["Algebra", "Botany"]),
    )
    assert document.allocation.left_over == ["Algebra"]
    assert json.loads(DOCUMENT_FORMAT.write(document)) == json.loads(data)


@pytest.mark.parametrize("suffix", [".evenhand", ".csv", ".xlsx"])
def test_copies_and_their_division_are_saved(tmp_path, suffix):
    for instance in quota_oracle.instances(25):
        allocation = evenhand.solve(instance, "round-robin").allocation
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            evenhand.save(instance, path := tmp_path / f"t{suffix}", allocation)
        document, whole = read_file(path, ReadOptions()), suffix == ".evenhand"
        assert (document.instance.copies, document.instance.values) == (
            instance.copies,
            instance.values,
        )
        assert document.allocation == (allocation if whole or not allocation.left_over else None)
        assert bool(caught) is (not whole and bool(instance.features - {"copies"}))
        assert document.instance == instance or not whole


def test_the_workbook_lists_who_gets_what(cli, tmp_path):
    cli("solve", "--example", "shifts", "-o", "r.xlsx")
    book = CalamineWorkbook.from_path(tmp_path / "r.xlsx")
    assert book.sheet_names == ["Who gets what", "Values"]
    rows = book.get_sheet_by_index(0).to_python()
    assert rows[1][:3] == ["Ann", "Fri day", 1] and sum(row[2] for row in rows[1:]) == 12


def test_the_workbook_gives_each_choice_and_detail_as_text(tmp_path):
    values = {"Ann": {"=A1": 5, "Bay": 9, "Cove": 9}, "Bo": {"Bay": 1}, "Cy": {"Bay": 1}}
    instance = evenhand.goods(values, leftovers=True, details={"Room": {"=A1": "=B2"}})
    with pytest.warns(evenhand.EvenhandWarning, match="left over"):
        evenhand.save(instance, tmp_path / "r.xlsx", {"Ann": ["=A1"], "Bo": ["Cove"]})
    assert CalamineWorkbook.from_path(tmp_path / "r.xlsx").get_sheet_by_index(0).to_python() == [
        ["Person", "Item", "How many", "Their choice (1 is best)", "Worth to them", "Room"],
        ["Ann", "=A1", 1, 2, 5, "=B2"],
        ["Bo", "Cove", 1, "", 0, ""],
        ["Cy", "", 0, "", "", ""],
        ["(left over)", "Bay", 1, "", "", ""],
    ]


def test_a_plain_workbook_still_starts_with_its_table(cli, tmp_path):
    cli("solve", "--example", "estate", "-o", "r.xlsx")
    assert CalamineWorkbook.from_path(tmp_path / "r.xlsx").sheet_names == ["Values"]


def test_a_crowd_that_mostly_gets_nothing_is_not_called_nearly_envy_free():
    result = evenhand.solve(evenhand.goods([[2, 1]] * 30))
    assert "nothing that they want for 28, of 30 people" in str(result).splitlines()[0]


def test_an_organiser_is_led_to_the_flags(cli, tmp_path):
    students = (f"S{n},{n % 3},{n % 4},{n % 5 + 1}" for n in range(10))
    (tmp_path / "t.csv").write_text("\n".join(["Person,Bridge,Drone,Garden", *students]))
    assert "say how many (--copies N" in cli("solve", "t.csv").stdout
    assert "--copies" not in cli("solve", "--example", "estate").stdout
    one_each = ["solve", "t.csv", "--least", "1", "--most", "1"]
    assert "(--copies 4 --leftovers)" in cli(*one_each, status=2).stderr
    assert "(--copies 4 --leftovers)" in cli(*one_each, "--copies", "3", status=2).stderr
    spare = cli(*one_each, "--copies", "4", status=2).stderr
    assert "To mend that, let items be left over (--leftovers), or let everyone" in spare
    done = cli(*one_each, "--copies", "4", "--leftovers", "-o", "r.xlsx")
    assert "--copies" not in done.stdout and done.stderr.count("cannot hold") == 1


def test_the_flags(cli, tmp_path):
    (tmp_path / "t.csv").write_text("Person,Chair,Lamp\nAnn,5,1\nBo,4,3\n")
    flags = ["--copies", "Chair=5", "--most", "2", "--leftovers", "--json"]
    answer = json.loads(cli("solve", "t.csv", *flags).stdout)
    assert answer["bundles"] == {"Ann": ["Chair"] * 2, "Bo": ["Chair"] * 2}
    assert answer["left_over"] == ["Chair", "Lamp"]
    assert list(answer["verdicts"])[:3] == ["fwef", "fwef1", "no-waste"]
    answer = json.loads(cli("solve", "t.csv", *flags, "--one-copy-each", "--least", "1").stdout)
    assert answer["bundles"] == {"Ann": ["Chair"], "Bo": ["Chair", "Lamp"]}
    assert "Chair × 3" in cli("solve", "t.csv", "--copies", "Chair=5").stdout
    assert (
        "two numbers for Chair"
        in cli("solve", "t.csv", *flags, "--copies", "Chair=2", status=2).stderr
    )


def test_quotas_that_cannot_be_met_come_with_the_arithmetic():
    with pytest.raises(InfeasibleError) as raised:
        evenhand.chores([[1] * 118] * 30, copies=3, one_copy_each=True, quotas=[Quota(most=10)])
    assert all(figure in str(raised.value) for figure in ("118", "354", "300", "12"))


@pytest.mark.parametrize(
    ("terms", "message"),
    [
        ({"copies": {"Sofa": 2}}, "copies of 'Sofa'"),
        ({"copies": {"Item 1": 0}}, "copies of Item 1 must be a whole number from 1"),
        ({"copies": [1]}, "2 items, but 1 counts"),
        ({"copies": 10**7}, "the limit is 10,000,000"),
        ({"quotas": [{"most": 1}]}, "Quota 1 must be an evenhand.Quota"),
        ({"quotas": [Quota(most=2, agents="Di")]}, "Quota 1 names 'Di'"),
    ],
)
def test_bad_terms_are_named(terms, message):
    with pytest.raises(InputError, match=message):
        evenhand.goods([[1, 2], [2, 1]], **terms)


def test_an_algorithm_without_quotas_declines_them():
    with pytest.raises(evenhand.NotApplicableError, match="quotas"):
        evenhand.solve(evenhand.example("projects"), "envy-cycle")


def test_fairpyx_capacities_conflicts_and_categories():
    fields = {
        "valuations": {"Ann": {"a": 3, "b": 2, "c": 1}, "Bo": {"a": 1, "b": 2, "c": 3}},
        "agent_capacities": {"Ann": 1, "Bo": 2},
        "item_capacities": {"a": 4, "b": 1, "c": 0},
        "item_conflicts": {"a": ["b"]},
        "item_categories": {"late": ["b", "c"]},
        "agent_category_capacities": {"Bo": {"late": 1}},
    }
    instance = read_data(json.dumps(fields).encode(), "t.json", ReadOptions()).instance
    assert instance.copies == (4, 1, 1) and instance.one_copy_each and instance.leftovers
    assert instance.forbidden == (("Ann", "c"), ("Bo", "c"))
    assert set(instance.quotas) == {
        Quota(most=1, agents=["Ann"]),
        Quota(most=2, agents=["Bo"]),
        Quota(most=1, items=["a", "b"]),
        Quota(most=1, agents=["Bo"], items=["b", "c"]),
    }


def test_only_ways_out_that_work_are_offered():
    table = evenhand.goods([[1, 1, 1]] * 3, copies=[6, 1, 1])
    bans = [("Agent 1", "Item 1"), ("Agent 2", "Item 1")]
    with pytest.raises(
        InfeasibleError, match=r"left over \(--leftovers\), or .* 6 \(--most 6\)\.$"
    ):
        evenhand.amend(table, quotas=[Quota(most=2)], forbidden=bans)
    with pytest.raises(
        InfeasibleError,
        match=r"To mend that, have at least 3 of each item \(--copies 3\), "
        r"or let people get as few as 1 \(--least 1\)\.$",
    ):
        evenhand.amend(table, quotas=[Quota(least=3)], one_copy_each=True, leftovers=True)


def test_after_lots_a_crowd_is_told_its_choices_and_listed_by_name(cli, tmp_path):
    students = (f"S{n:02},{n % 3 + 1},{n % 4 + 1}" for n in range(30))
    (tmp_path / "t.csv").write_text("\n".join(["Person,Bridge,Drone", *students]))
    told = cli("solve", "t.csv", "--copies", "15", "--most", "1", "--lots", "7", "-o", "r.xlsx")
    assert "Their choice (1 is best)" in told.stdout and "and 22 more." in told.stdout
    rows = CalamineWorkbook.from_path(tmp_path / "r.xlsx").get_sheet_by_index(0).to_python()
    assert [row[0] for row in rows[1:]] == [f"S{n:02}" for n in range(30)]
    assert rows[0][-1] == "Lots were drawn with the seed 7."


def test_a_graph_without_arrows_claims_no_more_than_it_shows():
    seats = evenhand.goods([[3, 3, 3]] * 2, quotas=[Quota(most=1, agents=["Agent 1"])])
    graph = EnvyGraph.of(seats, evenhand.allocate(seats, [0, 1, 1]), [0, 1])
    assert not evenhand.check(seats, [0, 1, 1], "wef").holds
    assert graph.description == "Nobody envies what they could hold."
