from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

import evenhand
from evenhand import Money
from evenhand_gui.importing.preview import ImportPreview
from evenhand_gui.setup.jobs import JOBS
from evenhand_gui.setup.limits import LimitsDialog

INPUTS = Path(__file__).parents[1] / "inputs"


def preview_of(user, path):
    user.window.files.open(path)
    preview = user.dialog(ImportPreview)
    user.settle()
    return preview


def opened(user, preview):
    user.wait(preview.confirm.isEnabled)
    user.click(preview.confirm)
    return user.project.work.instance


def test_ranks_are_asked_about_before_anything_opens(user):
    preview = preview_of(user, INPUTS / "ranks_partial.csv")
    assert not preview.confirm.isEnabled() and "--" not in preview.notice.label.text()
    user.click(preview.notice.buttons["They are ranks: 1 is best"])
    assert opened(user, preview).values[0] == (3, 2, 1, 0)


def test_a_wrong_guess_is_put_right_by_its_heading(user, tmp_path):
    (path := tmp_path / "t.csv").write_text(
        "Item,Stock,Ann,Bo\nChair,6,4,5\nOld,1,7,7\nLamp,1,8,3\n"
    )
    preview = preview_of(user, path)
    assert preview.summary.text().startswith("3 people and 3 items")
    user.qtbot.keyClicks(preview.roles.choosers[1], "Q")
    user.settle()
    preview.roles.verticalHeader().sectionClicked.emit(2)
    QApplication.activePopupWidget().actions()[1].trigger()
    QApplication.activePopupWidget().close()
    values = {"Ann": {"Chair": 4, "Lamp": 8}, "Bo": {"Chair": 5, "Lamp": 3}}
    assert opened(user, preview) == evenhand.goods(values, copies={"Chair": 6}, title="t")


def test_unknown_words_get_their_worth_in_the_preview(user, tmp_path):
    (path := tmp_path / "t.csv").write_text("Name,Mon,Tue\nAnn,gern,nie\nBo,yes,gern\n")
    preview = preview_of(user, path)
    assert [f.currentText() for f in preview.scale.fields.values()] == ["", "", "2"]
    for word, worth in (("gern", "5"), ("nie", "forbidden")):
        user.qtbot.keyClicks(preview.scale.fields[word], worth)
        user.qtbot.keyClick(preview.scale.fields[word], Qt.Key.Key_Return)
        user.settle()
    instance = opened(user, preview)
    assert (instance.values, instance.forbidden) == (((5, 0), (2, 5)), (("Ann", "Tue"),))


def test_someone_with_no_share_can_be_left_out(user):
    preview = preview_of(user, INPUTS / "zero_share.csv")
    user.click(preview.notice.buttons["Leave Cy out"])
    assert opened(user, preview).agents == ("Ada", "Ben")


def test_an_inventory_asks_who_takes_part_and_appraisals_stand_in(user):
    preview = preview_of(user, INPUTS / "estate_value_only.csv")
    user.type("Ann, Bo\n")
    user.wait(lambda: preview.inventory.money.isChecked() and preview.confirm.isEnabled())
    user.tick(preview.inventory.money)
    assert not opened(user, preview).scaled.any()
    user.type("200\n")
    user.project.edit(user.project.draft.under({"money": Money(currency="$")}), "money")
    assert user.project.work.instance.values == ((200, 500, 300), (120, 500, 300))


def test_a_copied_fraction_is_safe_in_a_spreadsheet_and_pastes_back(user):
    user.load(evenhand.goods([["1/3", 5]]))
    user.press("Ctrl+C")
    assert QApplication.clipboard().text() == "0 1/3\n"
    user.press("Down")
    user.press("Ctrl+V")
    user.wait(lambda: user.project.draft.text(0, 1) == "1/3")


def test_an_appraised_inventory_opens_with_its_title_and_with_money(user, tmp_path):
    (path := tmp_path / "t.csv").write_text(
        "The old house,,\nItem,Room,Appraised value\nChair,Hall,60\nLamp,Shed,20\n"
    )
    preview = preview_of(user, path)
    user.type("Ann, Bo\n")
    user.wait(lambda: preview.confirm.isEnabled() and preview.inventory.currency.isVisible())
    preview.inventory.currency.setText("kr")
    instance = opened(user, preview)
    assert (instance.title, instance.money.currency) == ("The old house", "kr")


def test_a_form_opened_for_projects_is_asked_about_places(user, tmp_path):
    (path := tmp_path / "t.csv").write_text("Name,Robot,Kite\nAnn,9,2\nBo,7,4\nCy,3,8\n")
    user.will_choose(path)
    user.window.files.choose_and_open(next(job for job in JOBS if job.limits.get("leftovers")))
    preview = user.dialog(ImportPreview)
    user.wait(preview.confirm.isEnabled)
    user.click(preview.confirm)
    user.dialog(LimitsDialog).reject()
    assert user.project.draft.general_quota == evenhand.Quota(least=1, most=1)
