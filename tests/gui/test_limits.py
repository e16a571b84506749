from PySide6.QtCore import Qt

import evenhand
from evenhand import Quota
from evenhand_gui.result.own_division import OwnDivisionDialog
from evenhand_gui.setup.guide import Guide
from evenhand_gui.setup.limits import LimitsDialog
from evenhand_gui.setup.quota import QuotaDialog
from evenhand_gui.state import edits
from evenhand_gui.state.division import Division
from evenhand_gui.state.draft import Draft, Problem
from evenhand_gui.state.saving import open_work, save_work
from evenhand_gui.state.work import Work

VALUES = {"Ann": {"Chair": 5, "Lamp": 1, "Rug": 2}, "Bo": {"Chair": 4, "Lamp": 3, "Rug": 1}}


def rows(card):
    return [card.items.item(row).text() for row in range(card.items.count())]


def test_limits_are_set_as_sentences(user):
    user.load(evenhand.goods(VALUES))
    table = user.workspace.table
    user.click(table.limits)
    dialog = user.dialog(LimitsDialog)
    user.type("2")
    dialog.form.range.most.setValue(3)
    dialog.form.copies.fill({"Chair": "6"})
    user.click(dialog.confirm)
    assert "8" in dialog.problem.text() and "6" in dialog.problem.text()
    user.tick(dialog.form.leftovers)
    user.click(dialog.form.add)
    quota = user.dialog(QuotaDialog)
    for row in (1, 2):
        quota.items.list.item(row).setCheckState(Qt.CheckState.Checked)
    assert quota.sentence.text() == "Everyone gets at most 1 of Lamp and Rug."
    user.click(quota.confirm)
    user.click(dialog.confirm)
    quotas = [Quota(least=2, most=3), Quota(most=1, items=["Lamp", "Rug"])]
    assert user.project.work.instance == evenhand.goods(
        VALUES, copies={"Chair": 6}, quotas=quotas, leftovers=True
    )
    assert "Everyone gets between 2 and 3." in table.terms.text()
    assert table.model.headerData(1, Qt.Orientation.Vertical) == "Chair × 6"
    assert table.model.headerData(0, Qt.Orientation.Horizontal) == "Ann\nTotal 33"
    user.divide()
    assert list(map(rows, user.workspace.result.cards.cards)) == [["Chair × 3"]] * 2 + [
        ["Lamp", "Rug"]
    ]
    assert list(user.verdicts)[:3] == ["fwef", "fwef1", "no-waste"]


def test_a_drag_that_breaks_a_quota_is_refused_and_a_swap_offered(user):
    user.load(evenhand.example("rent"))
    user.divide()
    result, before = user.workspace.result, user.bundles
    result.cards.cards[1].dropped.emit(0, 1)
    assert user.bundles == before
    assert "Ann would have 0 items, but must have at least 1" in result.notice.label.text()
    user.click(result.notice.buttons["Swap it for Balcony room"])
    assert (user.bundles["Ann"], user.bundles["Bo"]) == (["Balcony room"], ["Big room"])


def test_one_copy_moves_at_a_time(user):
    chairs = evenhand.goods(VALUES, copies={"Lamp": 3}, leftovers=True)
    user.load(chairs, allocation=evenhand.allocate(chairs, {"Ann": ["Lamp"] * 3, "Bo": ["Rug"]}))
    user.wait(lambda: user.verdicts)
    cards = user.workspace.result.cards.cards
    cards[1].dropped.emit(cards[0].items.held[0], 1)
    cards[0].dropped.emit(cards[2].items.held[0], 0)
    assert list(map(rows, cards)) == [["Chair", "Lamp × 2"], ["Lamp", "Rug"], []]
    user.workspace.enter_own_division()
    assert user.dialog(OwnDivisionDialog).table.rowCount() == 5


def test_a_crowd_gets_a_table_to_search_and_a_chart(user):
    user.load(evenhand.example("projects"))
    user.divide()
    result = user.workspace.result
    holdings, model = result.holdings, result.holdings.roster.model()
    assert (
        model.rowCount() == 36
        and "First choice: 25" in result.explanations.choices.accessibleDescription()
    )
    holdings.search.setText("student 17")
    assert model.rowCount() == 1 and "Student 17’s eyes" in result.explanations.eyes.toPlainText()
    holdings.view.setCurrentIndex(1)
    assert model.index(0, 0).data().startswith(user.bundles["Student 17"][0])


def test_the_guide_counts_repeats_and_offers_one_room_each(user):
    user.click(user.window.start.new)
    guide = user.dialog(Guide)
    user.tick(guide.with_money)
    user.click(guide.confirm)
    user.type("Ann\t1\tBo\t1\tCy\t1\nAttic\nTwin\nTwin")
    user.click(guide.confirm)
    user.type("900")
    guide.money.direction.setCurrentIndex(1)
    user.tick(guide.money.one_each)
    user.click(guide.confirm)
    user.click(guide.confirm)
    instance = user.project.work.instance
    assert (instance.copies, instance.quotas) == ((1, 2), (Quota(least=1, most=1),))


def test_the_player_steps_through_copies(user):
    user.load(evenhand.example("shifts"))
    user.workspace.go(user.workspace.player)
    stage = user.workspace.player.stage
    user.wait(lambda: stage.first.trace)
    stage.predict.setChecked(True)
    for count in range(len(stage.first.trace.steps) + 1):
        stage.first.go(count)
        assert not stage.first.grab().isNull()
    assert stage.first.trace.allocation_after(stage.first.count).counts.sum() == 12


def test_terms_and_the_division_follow_edits_and_are_saved(tmp_path):
    instance = evenhand.goods(VALUES, copies={"Chair": 3}, quotas=[Quota(most=2, items="Chair")])
    draft = Draft.of(instance)
    bundles = {"Ann": ["Chair", "Chair", "Rug"], "Bo": ["Chair", "Lamp"]}
    division = Division(draft, evenhand.allocate(instance, bundles))
    later = edits.set_copies(edits.move_item(edits.rename_item(draft, 0, "Stool"), 0, 2), {2: 4})
    assert later.built.copies == (1, 1, 4) and later.built.quotas[0].items == ("Stool",)
    assert division.owners_in(later) == [1, 0, 0, 0, 1, -1]
    impossible = edits.set_copies(later, {2: 5})
    assert isinstance(impossible.built, Problem)
    save_work(Work(impossible, division=division), tmp_path / "w.evenhand")
    reopened = open_work(tmp_path / "w.evenhand")[0].draft
    assert edits.set_copies(reopened, {2: 4}).built == later.built


def test_each_copy_can_be_promised():
    draft = Draft.of(evenhand.goods([[9, 1], [0, 1], [0, 1]], copies=[3, 1]))
    both = edits.toggle_pin(edits.toggle_pin(draft, 1, 0), 2, 0)
    assert evenhand.solve(both.built).allocation.counts[:, 0].tolist() == [1, 1, 1]
    assert both.is_promised(2, 0) and not edits.toggle_pin(both, 2, 0).built.quotas


def test_many_people_and_few_items_are_asked_how_many_there_are(user):
    user.load(evenhand.goods([[n % 3 + 1, n % 4 + 1, n % 5 + 1] for n in range(9)]))
    user.divide()
    advice = user.window.workspace.result.advice
    assert "9 people for 3 items" in advice.label.text() and "--" not in advice.label.text()
    user.click(advice.buttons["Say how many…"])
    dialog = user.dialog(LimitsDialog)
    assert "about 3 of each" in dialog.form.advice.label.text()
    user.type("4")
    user.click(dialog.form.advice.buttons["Give everyone one"])
    user.click(dialog.confirm)
    user.settle()
    allocation = user.project.work.division.allocation
    assert list(map(len, allocation.bundles.values())) == [1] * 9 and len(allocation.left_over) == 3
    assert "Say how many…" not in advice.buttons
