import subprocess

import numpy as np
import pytest
import xlsxwriter
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication
from python_calamine import CalamineWorkbook

import evenhand
from evenhand import Money, Quota
from evenhand.explaining import Catalogue
from evenhand.files import write_requests
from evenhand_gui.collecting.questions import Questions
from evenhand_gui.divide.method import Method
from evenhand_gui.importing.preview import ImportPreview
from evenhand_gui.setup.guide import Guide
from evenhand_gui.setup.money import MoneyDialog
from evenhand_gui.state import edits
from evenhand_gui.state.division import Division
from evenhand_gui.state.draft import Draft
from evenhand_gui.state.saving import open_work, save_work
from evenhand_gui.state.work import Work
from evenhand_gui.widgets import dialogs

ITEMS = ["House", "Savings", "Rug", "Lamp", "Desk"]
DETAILS = {
    "Room": {"Rug": "Hall", "Lamp": "Study", "Desk": "Study"},
    "Appraised value": dict(zip(ITEMS, ["400", "100", "9", "3", "20"], strict=True)),
}
ESTATE = evenhand.goods(
    [[410, 100, 5, 7, 9], [390, 100, 8, 2, 6]], agents=["Ann", "Bo"], items=ITEMS, details=DETAILS
)


def shown_items(table):
    lines = range(1, table.model.rowCount())
    return [table.model.headerData(line, Qt.Orientation.Vertical) for line in lines]


def test_a_long_list_runs_down_and_is_found_filtered_and_sorted(user):
    user.load(ESTATE)
    table = user.workspace.table
    assert table.model.headerData(2, Qt.Orientation.Horizontal) == "Ann\nTotal 531"
    for chooser, text in (
        (table.finder.filter, "Room: Study"),
        (table.finder.order, "By Appraised value"),
    ):
        chooser.setCurrentText(text)
        chooser.activated.emit(chooser.currentIndex())
    assert shown_items(table) == ["Desk", "Lamp"]
    table.view.setFocus()
    QApplication.clipboard().setText("1\t2\n3\t4\n")
    user.press("Ctrl+V")
    assert user.project.work.instance.values == ((410, 100, 5, 3, 1), (390, 100, 8, 4, 2))
    table.finder.reset()
    user.press("Ctrl+F")
    user.type("hall")
    assert shown_items(table) == ["Rug"]
    user.click(table.turn)
    assert (table.model.rowCount(), table.view.currentIndex().data()) == (2, "5")


def test_a_mistake_that_is_filtered_out_is_brought_into_view(user):
    user.load(ESTATE)
    table = user.workspace.table
    user.type("lots\n")
    table.finder.text.setText("Rug")
    user.click(user.workspace.divide_button)
    assert table.view.currentIndex().data() == "⚠ lots"


def test_details_are_edited(user):
    user.load(ESTATE)
    table = user.workspace.table
    user.window.menus.actions["Add a detail, such as a room"].trigger()
    user.type("Colour\nWhite\n")
    table.view.go("Room", 2)
    user.type("Attic\n")
    details = user.project.work.instance.details
    assert (details["Colour"], details["Room"]["Rug"]) == ({"House": "White"}, "Attic")


def test_a_shortfall_leads_and_a_sale_is_one_step_away(user):
    user.load(ESTATE)
    user.divide()
    result = user.workspace.result
    assert "gets only" in result.headline.text() and "WEF" not in result.findings.text()
    assert "envy that" in result.explanations.columns.accessibleDescription()
    user.click(result.advice.buttons["Sell House…"])
    user.dialog(MoneyDialog)
    user.type("500\n")
    user.wait(lambda: result.headline.text().startswith("Nobody envies"))
    assert user.project.work.division.allocation.sold == ["House"]


def test_lots_settle_a_tie_and_are_saved(user, tmp_path):
    user.load(evenhand.goods({"Ann": {"Ring": 1}, "Bo": {"Ring": 1}}))
    user.divide()
    result = user.workspace.result
    user.click(result.advice.buttons["Draw lots"])
    user.wait(lambda: "Lots were drawn" in result.findings.text())
    work = user.project.work
    assert (
        user.bundles[work.draft.people[0].name] == ["Ring"]
        and "Draw lots" not in result.advice.buttons
    )
    save_work(work, tmp_path / "w.evenhand")
    assert open_work(tmp_path / "w.evenhand")[0].lots == work.lots


def test_the_best_so_far_is_shown_and_can_be_kept(user):
    user.load(evenhand.goods(np.random.default_rng(0).integers(1, 1000, (12, 30))))
    user.workspace.set_method(Method(time_limit=3600))
    user.click(user.workspace.divide_button)
    result = user.workspace.result
    user.wait(lambda: user.workspace.keep.isVisible() and user.verdicts)
    assert result.isVisible() and user.project.work.division is None
    shown = result.outcome().allocation
    user.workspace.keep.click()
    user.settle()
    assert user.project.work.division.allocation == shown and not result.is_previewing


def fill(folder, person, values, rename=None):
    path = folder / f"Values from {person}.xlsx"
    rows = CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            name = (rename or {}).get(row[0], row[0])
            sheet.write_row(number, 0, [name, *row[1:-1], values.get(row[0], row[-1])])
    return path


def test_from_an_inventory_through_replies_to_a_report(user, tmp_path):
    draft = edits.new_draft("goods", [("Ann", "1"), ("Bo", "1")], ITEMS).under({"details": DETAILS})
    user.project.replace(Work(draft))
    table = user.workspace.table
    user.click(table.prompt.buttons["Share it as cash"])
    user.will_choose(tmp_path)
    user.click(table.ask)
    user.wait(lambda: "2 workbooks" in user.notice)
    user.window.files.take([fill(tmp_path, "Ann", {"House": 420})])
    user.wait(lambda: "missing: values from Bo" in table.prompt.label.text())
    again = fill(tmp_path, "Ann", {"House": 1})
    user.window.files.take([again, fill(tmp_path, "Bo", {"Desk": 50}, {"Desk": "Old desk"})])
    questions = user.dialog(Questions)
    user.click(questions.confirm)
    assert "Answer each" in questions.problem.text()
    for chooser, choice in zip(
        questions.choosers.values(), ("Leave this reply out", "Desk (likely)"), strict=True
    ):
        chooser.setCurrentText(choice)
    user.click(questions.confirm)
    instance = user.project.work.instance
    assert (instance.values, instance.money.cash) == (((420, 9, 3, 20), (400, 9, 3, 50)), 100)
    user.divide()
    user.will_choose(tmp_path / "r.pdf")
    user.save_report(private=True)
    first = subprocess.check_output(["pdftotext", "-l", "1", tmp_path / "r.pdf", "-"], text=True)
    assert "Ann pays Bo" in first and "Signature" in first and "420" not in first


@pytest.mark.parametrize("terms", [{}, {"money": Money(50)}])
@pytest.mark.parametrize("make", [evenhand.goods, evenhand.chores])
def test_a_division_and_the_colours_outlast_a_new_item(tmp_path, make, terms):
    instance = make([[5, 1], [1, 5], [2, 2]], **terms)
    draft, allocation = Draft.of(instance), evenhand.allocate(instance, [0, 1])
    later = edits.add_items(edits.move_person(draft, 0, 2))
    save_work(Work(later, division=Division(draft, allocation)), tmp_path / "w.evenhand")
    work = open_work(tmp_path / "w.evenhand")[0]
    kept = work.division.allocation
    assert work.is_out_of_date and (kept.bundles, kept.payments) == (
        allocation.bundles,
        allocation.payments,
    )
    assert [person.id for person in work.draft.people] == [1, 2, 0] and work.draft.text(2, 0) == "5"


def test_an_empty_cell_stays_empty_when_saved(tmp_path):
    draft = edits.set_cells(Draft.of(ESTATE), {(1, 0): ""})
    for money, value in ((None, 0), (Money(), 400)):
        save_work(Work(draft.under({"money": money})), path := tmp_path / "w.evenhand")
        assert (
            open_work(path)[0].draft.text(1, 0) == "" and evenhand.load(path).values[1][0] == value
        )


def test_each_job_starts_the_guide_with_its_own_questions(user):
    user.click(user.window.start.jobs["Rooms and rent"])
    guide = user.dialog(Guide)
    user.type("Ann\t1\tBo\t1\nAttic\nTwin")
    user.click(guide.confirm)
    user.type("900\n")
    user.click(guide.confirm)
    flat = user.project.work.instance
    assert (flat.money.cash, flat.quotas) == (-900, (Quota(least=1, most=1),))
    user.window.show_start()
    user.click(user.window.start.jobs["Projects or courses"])
    guide = user.dialog(Guide)
    user.type("Ann\t1\tBo\t1\nKiln")
    user.click(guide.confirm)
    user.click(guide.confirm)
    assert "only 1" in guide.problem.text()
    guide.limits.copies.fill({"Kiln": "2"})
    user.click(guide.confirm)
    user.click(guide.confirm)
    assert user.project.work.instance.copies == (2,)


def test_cash_keeps_its_name_and_a_move_says_whose_cash_it_changed(user, tmp_path):
    draft = edits.share_as_cash(Draft.of(ESTATE), 1, 100, "$")
    save_work(Work(draft), tmp_path / "e.evenhand", {})
    user.load(evenhand.load(tmp_path / "e.evenhand"))
    user.divide()
    moved = user.project.work.division.moved({1: 0})
    assert moved.origin.startswith("This division was changed by hand: Rug to Ann. The cash was")
    assert "Ann pays $" in moved.origin and "more and Bo gets $" in moved.origin
    user.will_choose(tmp_path / "r.pdf")
    user.save_report(private=False)
    text = subprocess.check_output(["pdftotext", tmp_path / "r.pdf", "-"], text=True)
    assert "The cash includes Savings, $100." in text and "Page 1 of" in text
    assert "stands in wherever a person gave none" in " ".join(text.split())


def test_only_an_appraisal_among_the_details_outdates_a_division(user):
    user.load(ESTATE)
    user.divide()
    for heading, outdates in (("Room", False), ("Appraised value", True)):
        user.project.edit(edits.set_details(user.project.draft, {(heading, 2): "12"}), "type")
        assert user.project.work.is_out_of_date is outdates


def test_two_replies_from_one_person_are_told_apart(user, tmp_path):
    user.load(ESTATE)
    user.will_choose(tmp_path)
    user.window.files.collector.ask()
    user.wait(lambda: "2 workbooks" in user.notice)
    user.project.edit(edits.set_cells(user.project.draft, {(0, i): "" for i in range(5)}), "clear")
    first = fill(tmp_path, "Ann", {"House": 420}).rename(tmp_path / "first.xlsx")
    user.window.files.collector.ask()
    user.settle()
    user.window.files.take([first, fill(tmp_path, "Ann", {"House": 1})])
    questions = user.dialog(Questions)
    (chooser,) = questions.choosers.values()
    assert "differ on House (420, then 1)." in chooser.accessibleName()
    chooser.setCurrentText("first.xlsx")
    user.click(questions.confirm)
    assert user.project.draft.text(0, 0) == "420"


def test_a_tie_outlasts_other_moves_and_a_replaced_division_comes_back(user):
    user.load(evenhand.goods({"Ann": {"Ring": 9, "Pen": 1}, "Bo": {"Ring": 9, "Pen": 1}}))
    user.divide()
    result, divided = user.workspace.result, user.bundles
    ring, pen = user.project.work.division.allocation.owners.tolist()
    result.cards.move_requested.emit(1, 1 - pen)
    assert "Draw lots" in result.advice.buttons
    result.cards.move_requested.emit(0, 1 - ring)
    assert "Draw lots" not in result.advice.buttons
    moved = user.bundles
    user.divide()
    assert user.bundles == divided
    user.click(result.advice.buttons["Bring them back"])
    assert user.bundles == moved != divided and "Bring them back" not in result.advice.buttons


def test_an_item_that_an_heir_adds_joins_the_list_and_a_mended_value_ends_the_warning(
    user, tmp_path
):
    user.project.replace(Work(edits.new_draft("goods", [("Ann", "1"), ("Bo", "1")], ITEMS[2:])))
    user.will_choose(tmp_path)
    user.window.files.collector.ask()
    user.wait(lambda: "2 workbooks" in user.notice)
    assert user.window.notice.property("good")
    replies = [
        fill(tmp_path, name, {"Rug": rug, "Desk": kite}, {"Desk": "Kite"})
        for name, rug, kite in (("Ann", "lots", 7), ("Bo", 2, 8))
    ]
    user.window.files.take(replies)
    questions = user.dialog(Questions)
    for chooser in questions.choosers.values():
        chooser.setCurrentText("Add it as a new item")
    user.click(questions.confirm)
    assert "Added Kite" in user.notice and not user.window.notice.property("good")
    user.project.edit(edits.set_cells(user.project.draft, {(0, 0): "3"}), "type")
    instance = user.project.work.instance
    assert (instance.items[3:], instance.values) == (("Kite",), ((3, 0, 0, 7), (2, 0, 0, 8)))
    assert "lots" not in user.notice


def test_asking_about_a_forgotten_item_keeps_what_was_said_before(user, tmp_path, monkeypatch):
    draft = edits.new_draft("goods", [("Ann", "1"), ("Bo", "1")], ITEMS[2:])
    user.project.replace(Work(draft))
    folders = iter([first := tmp_path / "first", again := tmp_path / "again"])
    monkeypatch.setattr(dialogs, "choose_folder", lambda *_: next(folders))
    table, files = user.workspace.table, user.window.files
    user.click(table.ask)
    user.wait(lambda: "2 workbooks" in user.notice)
    files.take([fill(first, "Ann", {"Rug": 5, "Lamp": 6}), fill(first, "Bo", {"Desk": 7})])
    user.wait(lambda: "Everyone has replied" in user.notice)
    longer = edits.add_items(user.project.draft, 1, ["Kite"])
    user.project.edit(edits.set_cells(longer, {(1, 3): "2"}), "add")
    user.divide()
    assert "Ann gave no value for Kite" in user.workspace.result.notice.label.text()
    files.collector.ask()
    user.wait(lambda: "1 workbook, for Ann" in user.notice)
    files.take([fill(again, "Ann", {"Kite": 9})])
    user.wait(lambda: "Took in" in user.notice)
    files.take([fill(first, "Ann", {"Rug": 4, "Lamp": ""})])
    questions = user.dialog(Questions)
    (chooser,) = questions.choosers.values()
    assert "Rug (5, then 4) and Lamp (6, then empty)" in chooser.accessibleName()
    chooser.setCurrentText("Use it, but keep what it leaves empty")
    user.click(questions.confirm)
    assert user.project.work.instance.values == ((4, 6, 0, 9), (0, 0, 7, 2))


def test_the_guides_people_go_with_a_spreadsheet(user, tmp_path):
    (path := tmp_path / "t.csv").write_text("Item,Appraised value\nChair,60\nLamp,20\n")
    user.click(next(iter(user.window.start.jobs.values())))
    guide = user.dialog(Guide)
    user.type("Ann\t2\tBo\n")
    user.will_choose(path)
    user.click(guide.from_file)
    preview = user.dialog(ImportPreview)
    user.wait(preview.confirm.isEnabled)
    user.click(preview.confirm)
    instance = user.project.work.instance
    assert (instance.agents, instance.weights) == (("Ann", "Bo"), (2, 1))


def test_a_follow_up_completes_a_reply_that_is_opened_with_it(user, tmp_path):
    draft = edits.new_draft("goods", [("Ann", "1"), ("Bo", "1")], ITEMS[2:])
    user.project.replace(Work(draft))
    for name, places in (("main", [0, 1]), ("more", [2]), ("mended", [1])):
        write_requests(draft.inventory("").part(places), tmp_path / name, ["Ann"])
    files = {"main": {"Rug": 5, "Lamp": 6}, "more": {"Desk": 7}, "mended": {"Lamp": 1}}
    user.window.files.take([fill(tmp_path / name, "Ann", values) for name, values in files.items()])
    questions = user.dialog(Questions)
    (chooser,) = questions.choosers.values()
    chooser.setCurrentIndex(1)
    user.click(questions.confirm)
    assert user.project.work.instance.values[0] == (5, 1, 7)


def test_a_division_made_after_lots_reopens_with_its_method(user, tmp_path):
    user.load(evenhand.goods([[9, 1], [9, 1]], money=Money(5)))
    user.divide()
    user.workspace.draw_lots()
    user.wait(lambda: not user.project.work.is_out_of_date)
    save_work(user.project.work, tmp_path / "w.evenhand")
    assert open_work(tmp_path / "w.evenhand")[0].division.algorithm == "auto"


def test_a_document_that_opens_before_the_plugins_are_known_is_reported_in_full(user, tmp_path):
    engine, result = user.window.engine, user.workspace.result
    engine.catalogue = Catalogue()
    user.load(ESTATE, allocation=evenhand.solve(ESTATE).allocation, algorithm="auto")
    engine.start()
    user.wait(lambda: user.verdicts)
    assert result.findings.text().startswith("Fairest that can be found")
    user.will_choose(tmp_path / "r.html")
    user.save_report()
    assert "Envy-free (WEF)" in (tmp_path / "r.html").read_text(encoding="utf-8")
