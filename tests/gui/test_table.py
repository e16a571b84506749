import random
from fractions import Fraction

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication, QInputDialog, QLabel, QStyleOptionHeader

import evenhand
import oracle
from evenhand_gui.importing.preview import ImportPreview
from evenhand_gui.state import edits
from evenhand_gui.state.draft import Draft
from evenhand_gui.state.entries import SHARE
from evenhand_gui.state.saving import open_work, save_work
from evenhand_gui.state.work import Work
from evenhand_gui.table.arrangement import Sieve
from evenhand_gui.table.random_dialog import RandomDialog

PAIR = evenhand.goods({"Ann": {"House": 6, "Car": 2}, "Bo": {"House": 5, "Car": 3}}, [2, 1])


@pytest.fixture
def table(user):
    user.load(PAIR)
    return user.workspace.table


def test_a_bad_cell_is_explained_kept_and_saved(user, table, tmp_path):
    user.type("6o\n")
    assert "Ann's value for House: '6o' is not a number" in table.remark.text()
    user.click_cell(table.view, 1, 2)
    user.click(user.workspace.divide_button)
    assert table.isVisible() and table.view.currentIndex().data() == "⚠ 6o"
    user.will_choose(tmp_path / "t.evenhand")
    user.press("Ctrl+S")
    assert open_work(tmp_path / "t.evenhand")[0].draft.text(0, 0) == "6o"
    with pytest.raises(evenhand.InputError, match="House for Ann"):
        evenhand.load(tmp_path / "t.evenhand")


def test_a_half_typed_cell_counts_when_dividing(user, table):
    user.type("99")
    user.press("F5")
    user.wait(lambda: user.project.work.division)
    assert user.project.work.division.instance.values[0][0] == 99


def test_every_edit_is_undone_and_redone(user, table, monkeypatch):
    monkeypatch.setattr(QInputDialog, "getInt", lambda *_: (2, True))
    actions = user.window.menus.actions
    actions["Promise this item to this person"].trigger()
    user.click_cell(table.view, 1, 2)
    actions["Forbid this item to this person"].trigger()
    actions["Several of this item"].trigger()
    user.click(table.add_person)
    user.type("Cy\n25%\n")
    user.press("Alt+Up")
    user.click(table.add_item)
    user.type("Ring\n4\n")
    user.click(table.add_item)
    user.type("Spare\n")
    user.click_cell(table.view, 0, 3)
    user.press("Alt+Left")
    user.click_cell(table.view, 0, 4)
    actions["Remove selected items"].trigger()
    edited = evenhand.goods(
        {"Ann": [6, 4, 2], "Cy": [0, 0, 0], "Bo": [5, 0, 3]},
        [2, "1/4", 1],
        items=["House", "Ring", "Car"],
        copies={"Car": 2},
        pinned={"House": "Ann"},
        forbidden=[("Bo", "Car")],
    )
    assert user.project.work.instance == edited
    steps = user.project.history.count()
    for _ in range(steps):
        user.press("Ctrl+Z")
    assert user.project.work.instance == PAIR and not user.window.isWindowModified()
    for _ in range(steps):
        user.press("Ctrl+Y")
    assert user.project.work.instance == edited


def test_dragging_a_header_reorders(user, table):
    table.view.horizontalHeader().moveSection(1, 2)
    assert user.project.work.instance.items == ("Car", "House")
    assert table.view.horizontalHeader().logicalIndex(1) == 1


def test_blocks_are_pasted_and_copied(user, table):
    user.click_cell(table.view, 1, 2)
    QApplication.clipboard().setText("1\t2\r\n3\t1/3\r\n")
    user.press("Ctrl+V")
    assert user.project.work.instance.values == ((6, 2, 0), (5, 1, 2), (0, 3, Fraction(1, 3)))
    user.click_cell(table.view, 0, 1)
    QApplication.clipboard().setText("$1,200.50\t$3\n")
    user.press("Ctrl+V")
    user.settle()
    pasted = user.project.work.instance
    assert pasted.values[0] == (Fraction("1200.5"), 3, 0)
    user.press("Ctrl+A")
    user.press("Ctrl+C")
    assert QApplication.clipboard().text().startswith("Person\tShare\tHouse\tCar\tItem 3\nAnn\t2\t")
    user.press("Ctrl+V")
    preview = user.dialog(ImportPreview)
    user.settle()
    user.click(preview.confirm)
    assert user.project.work.instance == pasted


def test_a_seed_gives_the_same_random_table(user):
    user.window.menus.actions["New random table"].trigger()
    user.click(user.dialog(RandomDialog).confirm)
    assert user.project.draft.built == edits.random_draft("goods", 4, 10, 1).built
    assert user.project.draft.built != edits.random_draft("goods", 4, 10, 2).built


def test_names_are_never_markup(user):
    user.load(evenhand.goods({"<b>Al</b>": {"<i>x</i>": 1}, "A&B": {"<i>x</i>": 1}}))
    tip = user.workspace.table.model.headerData(
        0, Qt.Orientation.Vertical, Qt.ItemDataRole.ToolTipRole
    )
    assert "&lt;b&gt;Al" in tip
    user.divide()
    result = user.workspace.result
    result.choose(0)
    assert "Through <b>Al</b>’s eyes" in result.explanations.eyes.toPlainText()
    result.explanations.pictures.setCurrentWidget(result.explanations.checks)
    assert "envies <b>Al</b>" in result.explanations.checks.toPlainText()
    assert result.cards.cards[1].name.text() == "A&&B"
    labels = [label for label in user.window.findChildren(QLabel) if label.text()]
    assert {label.textFormat() for label in labels} == {Qt.TextFormat.PlainText}


def test_a_draft_builds_what_its_cells_say(tmp_path):
    for seed in range(150):
        r = random.Random(seed)
        draft = Draft.of(oracle.random_instance(seed, "goods", items=(2, 5)))
        draft = edits.add_people(edits.add_items(edits.move_item(draft, 0, 1)))
        for text in r.sample(["", "0.125", "1/7", "1e30", "25%", "3"], 3):
            cell = r.randrange(len(draft.people)), r.randrange(len(draft.items))
            draft = edits.set_cells(draft, {cell: text, (cell[0], SHARE): text or "1"})
        draft = edits.remove(draft, items=[r.randrange(len(draft.items))])
        expected = evenhand.goods(
            {
                person.name: {
                    item.name: draft.text(p, i) or 0 for i, item in enumerate(draft.items)
                }
                for p, person in enumerate(draft.people)
            },
            [person.share for person in draft.people],
        )
        assert draft.built == expected
        save_work(Work(draft), tmp_path / "t.evenhand")
        assert evenhand.load(tmp_path / "t.evenhand") == expected


def test_a_version_1_document_survives_the_app_whole(root, tmp_path):
    original = root / "tests" / "fixtures" / "version-1.evenhand"
    save_work(open_work(original)[0], tmp_path / "again.evenhand")
    assert (tmp_path / "again.evenhand").read_bytes() == original.read_bytes()


def right_click(user, header, section):
    middle = header.sectionViewportPosition(section) + 10
    header.customContextMenuRequested.emit(QPoint(middle, middle))
    QApplication.activePopupWidget().close()


def test_a_names_menu_acts_on_that_name_whatever_was_selected(user, table):
    table.view.selectRow(0)
    right_click(user, table.view.horizontalHeader(), 2)
    user.window.menus.actions["Remove selected items"].trigger()
    table.view.selectColumn(1)
    right_click(user, table.view.verticalHeader(), 1)
    user.window.menus.actions["Rename this person"].trigger()
    user.type("Cy\n")
    assert (user.project.draft.built.agents, user.project.draft.built.items) == (
        ("Ann", "Cy"),
        ("House",),
    )


def test_a_whole_block_is_copied_after_headers_were_dragged(user, table):
    table.view.horizontalHeader().moveSection(1, 2)
    table.view.verticalHeader().moveSection(0, 1)
    user.click_cell(table.view, 0, 1)
    for keys in ("Shift+Right", "Shift+Down", "Ctrl+C"):
        user.press(keys)
    assert QApplication.clipboard().text() == "3\t5\n2\t6\n"


def test_money_can_be_typed_and_a_newcomer_gets_a_small_share(user, table):
    user.type("$250,000\n1,5\n")
    assert [user.project.draft.text(0, item) for item in (0, 1)] == ["250000", "1,5"]
    draft = edits.new_draft("goods", [("Ann", "75%"), ("Bo", "1/4")], ["House"])
    assert edits.add_people(draft).people[-1].share == "1/4"


def test_hidden_values_stay_hidden_in_the_player_and_after_reopening(user, table, tmp_path):
    user.click(table.conceal)
    user.press("Ctrl+4")
    assert "hidden values" in user.workspace.player.stage.first.sentence.text()
    user.will_choose(tmp_path / "t.evenhand")
    user.press("Ctrl+S")
    user.load(PAIR)
    user.press("Ctrl+O")
    user.wait(lambda: user.project.path)
    assert table.model.index(0, 1).data() == "•••"


def test_the_headline_does_not_hide_envy_or_a_person_with_no_values(user):
    user.load(
        evenhand.goods({"Ann": {"House": 90}, "Bo": {"House": 60}, "Cy": {}}, ["1/2", "1/4", "1/4"])
    )
    user.divide()
    cautions = user.workspace.result.cautions.text()
    assert "Bo envies Ann" in cautions and "allowing for shares, 30." in cautions
    assert "Every value of Cy is 0" in cautions


def test_a_long_name_is_shortened_without_its_total(user):
    names = ["Ann", "Bartholomew Montgomery-Featherstonehaugh the Third"]
    user.load(evenhand.goods([[250_000] * 9] * 2, agents=names))
    view = user.workspace.table.view
    view.values.arrange(True, Sieve())
    view.setColumnWidth(1, 190)
    view.horizontalHeader().initStyleOptionForIndex(option := QStyleOptionHeader(), 1)
    name, total = option.text.split("\n")
    assert name.startswith("Barth") and name.endswith("…") and total == "Total 2,250,000"
