import subprocess

import pytest

import evenhand
from evenhand import Money
from evenhand_gui.importing.preview import ImportPreview
from evenhand_gui.result.payments import PaymentsDialog
from evenhand_gui.setup.guide import Guide
from evenhand_gui.setup.money import MoneyDialog
from evenhand_gui.setup.private_entry import PrivateEntry
from evenhand_gui.state import edits
from evenhand_gui.state.draft import Draft, Problem
from evenhand_gui.state.saving import open_work, save_work
from evenhand_gui.state.work import Work
from evenhand_gui.table.model import typed_into


def inheritance(**terms):
    return evenhand.amend(
        evenhand.example("inheritance"), money=Money(120_000, currency="$", **terms)
    )


def payments(user):
    return list(user.project.work.division.allocation.payments.values())


def guide_to_the_terms(user):
    user.click(user.window.start.new)
    guide = user.dialog(Guide)
    user.tick(guide.with_money)
    user.click(guide.confirm)
    user.type("Ann\t2\tBo\t1\nHouse\nLoan")
    user.click(guide.confirm)
    guide.money.currency.setText("$")
    user.type("30,000")
    return guide


def test_from_the_guide_to_a_statement(user, tmp_path):
    guide = guide_to_the_terms(user)
    guide.money.limits.fields["Bo"].setText("-5")
    user.click(guide.confirm)
    assert "limit of Bo" in guide.problem.text()
    guide.money.limits.fields["Bo"].setText("$5,000")
    user.click(guide.back)
    user.click(guide.confirm)
    user.click(guide.confirm)
    user.click(guide.confirm)
    user.type("$300,000\n-9000\n270000\n-9000\n")
    assert user.project.work.instance.money == Money(30_000, {"Bo": 5000}, currency="$")
    user.divide()
    assert "Ann pays Bo $" in user.workspace.result.explanations.statement.toPlainText()
    user.will_choose(tmp_path / "report.pdf")
    user.save_report()
    printed = subprocess.check_output(
        ["pdftotext", "-l", "1", tmp_path / "report.pdf", "-"], text=True
    )
    assert "Who pays whom" in printed and "Ann pays Bo $" in printed


def test_private_entry_asks_for_sums(user):
    guide = guide_to_the_terms(user)
    user.click(guide.confirm)
    user.tick(guide.ways.options["private"])
    user.click(guide.confirm)
    entry = user.dialog(PrivateEntry)
    user.type("\nlots")
    assert not entry.confirm.isEnabled() and "House" in entry.form.status.text()
    entry.form.fields[0].clear()
    user.type("250,000\n-9000\n")
    assert "Bo" in entry.heading.text() and entry.form.cells() == ["", ""]
    assert [user.project.draft.reading(0, item) for item in (0, 1)] == [250_000, -9000]


def test_turning_money_on_warns_of_points_and_can_be_undone(user):
    user.load(evenhand.example("estate"))
    user.click(user.workspace.table.money)
    dialog = user.dialog(MoneyDialog)
    assert "add up to 1000. Points are not money" in dialog.warning.label.text()
    user.click(dialog.confirm)
    assert user.project.work.instance.money
    user.press("Ctrl+Z")
    assert user.project.work.instance == evenhand.example("estate")


def test_a_move_brings_fresh_payments_and_own_payments_are_judged(user):
    user.load(inheritance(limits={"Bo": 0}, sale_prices={"House": 385_000}))
    user.divide()
    result = user.workspace.result
    result.cards.cards[-1].dropped.emit(0, result.cards.cards[-1].person)
    assert payments(user) == [261_100, 118_850, 125_050]
    assert "Sell House for $385,000" in result.explanations.statement.toPlainText()
    user.click(result.explanations.own_payments)
    dialog = user.dialog(PaymentsDialog)
    dialog.amounts.fill({"Ann": "380,050"})
    assert not dialog.confirm.isEnabled() and "$118,950 too much" in dialog.status.text()
    dialog.amounts.fill({"Bo": "-100"})
    user.click(dialog.confirm)
    user.wait(lambda: "Bo would need" in result.cautions.text())
    assert "Bo pays $100, over their limit of $0" in result.notice.label.text()
    result.explanations.pictures.setCurrentWidget(result.explanations.checks)
    assert "do not apply with money: WEF(x,y)" in result.explanations.checks.toPlainText()


def test_the_other_settlement_is_one_click_away(user):
    user.load(
        inheritance(limits={"Ann": 200_000, "Bo": 0, "Cy": 0}, sale_prices={"House": 385_000})
    )
    user.divide()
    advice = user.workspace.result.advice
    assert "leaves everyone worse off" in advice.label.text()
    user.click(advice.buttons["Use that settlement"])
    assert "House" in user.bundles["Ann"] and payments(user) == [-136_400, 125_100, 131_300]


def test_compare_and_the_player_work_with_money(user):
    user.load(inheritance(sale_prices={"Car": 15_000}))
    workspace = user.workspace
    workspace.go(workspace.compare)
    user.wait(lambda: len(workspace.compare.rows) == 4)
    workspace.go(workspace.player)
    player = workspace.player.stage.first
    user.wait(lambda: player.trace)
    player.go(len(player.trace.steps))
    user.wait(lambda: player.judge.is_complete)
    assert player.method.name == "sealed-bids" and player.judge.verdicts["wprop"].holds


def test_a_table_with_a_loan_opens_once_money_is_ticked(user, tmp_path):
    (tmp_path / "t.csv").write_text("Person,House,Loan\nAnn,100,-20\nBo,90,-20\n")
    user.window.files.open(tmp_path / "t.csv")
    preview = user.dialog(ImportPreview)
    user.wait(lambda: "money on allows" in preview.notice.label.text())
    user.tick(preview.inventory.money)
    user.wait(preview.confirm.isEnabled)
    user.click(preview.confirm)
    assert user.project.work.instance.values[0] == (100, -20)


def test_terms_follow_renaming_and_removal():
    draft = Draft.of(inheritance(limits={"Bo": 1, "Cy": 2}, sale_prices={"House": 3, "Car": 4}))
    draft = edits.remove(edits.rename_person(edits.move_item(draft, 0, 2), 1, "Di"), [2], [0])
    assert draft.built.money == Money(120_000, {"Di": 1}, {"House": 3}, "$")


@pytest.mark.parametrize(
    "spoil",
    [
        lambda draft: edits.toggle_pin(draft, 0, 0),
        lambda draft: edits.set_cells(draft, {(0, 0): "?"}),
    ],
)
def test_a_table_with_a_mistake_keeps_its_terms_when_saved(tmp_path, spoil):
    draft = spoil(Draft.of(inheritance(limits={"Bo": 1}, sale_prices={"House": 3})))
    save_work(Work(draft), tmp_path / "a.evenhand")
    reopened = open_work(tmp_path / "a.evenhand")[0].draft
    assert isinstance(reopened.built, Problem) and reopened.named_terms() == draft.named_terms()


def test_an_empty_cell_never_makes_a_debt_free():
    draft = edits.set_cells(Draft.of(evenhand.example("divorce")), {(1, 3): ""})
    assert "Bo's value for Car loan: it is empty" in draft.built.text


def test_a_typed_currency_sign_is_taken_up_and_a_mixture_is_refused(user):
    user.load(inheritance())
    user.click(user.workspace.table.money)
    dialog = user.dialog(MoneyDialog)
    dialog.form.cash.setText("£48,250.75")
    dialog.form.limits.fill({"Bo": "€500"})
    user.click(dialog.confirm)
    assert "mix £ and €" in dialog.problem.text()
    dialog.form.limits.fill({"Ann": "1", "Bo": "500", "Cy": "2"})
    dialog.form.prices.fill({"House": "385,000", "Car": "£8,000"})
    user.click(dialog.confirm)
    terms = user.workspace.table.terms.text()
    assert "£48,250.75 in cash" in terms and terms.endswith("Car may be sold for £8,000.")


def test_a_sign_typed_in_a_cell_becomes_the_currency():
    draft = Draft.of(inheritance(limits={"Bo": 5}))
    assert typed_into(draft, {(0, 0): "$7", (0, 1): "8"}).money is draft.money
    typed = typed_into(draft, {(0, 0): "£9,000"}).built
    assert (typed.money, typed.values[0][0]) == (Money(120_000, {"Bo": 5}, currency="£"), 9000)
