import os
import subprocess
import sys
from fractions import Fraction
from xml.etree import ElementTree

import numpy as np
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QImage
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication, QComboBox, QMessageBox

import evenhand
from evenhand.files.by_format import read_file
from evenhand_gui.divide.method import Method, MethodDialog
from evenhand_gui.importing.preview import ImportPreview
from evenhand_gui.plugins.window import PluginsWindow
from evenhand_gui.result.item_list import item_data
from evenhand_gui.result.own_division import OwnDivisionDialog
from evenhand_gui.setup.guide import Guide
from evenhand_gui.setup.private_entry import PrivateEntry
from sample_plugins import HOARDER, algorithm, notion

CRASH = """
import os
from PySide6.QtWidgets import QApplication
from evenhand_gui.shell.window import Window

application = QApplication([])
window = Window()
window.files.open_example("estate")
model = window.workspace.table.model
model.setData(model.index_of(0, 0), "about 400")
while not window.files.recovery.path.exists():
    application.processEvents()
os._exit(9)
"""


def drop(widget, data, offered=Qt.DropAction.CopyAction | Qt.DropAction.MoveAction):
    """Drop with Shift held, which proposes a move. Returns the action taken, or None."""
    rest = offered, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.ShiftModifier
    QApplication.sendEvent(widget, QDragEnterEvent(QPoint(5, 5), *rest))
    QApplication.sendEvent(widget, event := QDropEvent(QPointF(5, 5), *rest))
    return event.dropAction() if event.isAccepted() else None


def set_up(user, private=False):
    user.click(user.window.start.new)
    guide = user.dialog(Guide)
    user.type("Our estate\n")
    user.type("Ann\t2\tBo\t1\n")
    user.type("House\nCar\nRing")
    user.click(guide.confirm)
    if private:
        user.tick(guide.ways.options["private"])
    user.click(guide.confirm)


def test_from_a_new_division_to_a_report(user, tmp_path):
    set_up(user)
    user.type("60\n25\n15\n40\n50\n10\n")
    user.divide()
    result = user.workspace.result
    assert user.bundles == {"Ann": ["House", "Ring"], "Bo": ["Car"]}
    assert result.headline.text().startswith("Nobody envies anyone")

    user.click_cell(result.cards.cards[1].items, 0, 0)
    user.type("\n\n")
    assert user.bundles == {"Ann": ["House", "Car", "Ring"], "Bo": []}
    user.wait(lambda: "Bo gets only 0%" in result.headline.text())
    assert "Envy that no one item would settle" in result.explanations.eyes.toPlainText()
    user.press("Ctrl+Z")
    assert user.bundles["Bo"] == ["Car"]

    assert user.window.isWindowModified()
    user.will_choose(tmp_path / "ours")
    user.press("Ctrl+S")
    assert not user.window.isWindowModified()
    saved = user.project.work.instance

    user.window.files.open_example("ministries")
    user.will_choose(tmp_path / "ours.evenhand")
    user.press("Ctrl+O")
    user.wait(lambda: user.project.path and result.judge.is_complete)
    assert user.project.work.instance == saved and user.bundles["Bo"] == ["Car"]

    user.will_choose(tmp_path / "report.pdf")
    user.save_report()
    assert (tmp_path / "report.pdf").read_bytes().startswith(b"%PDF")
    user.will_choose(tmp_path / "report.html")
    user.press("Ctrl+E")
    user.type("\n")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "House, Ring" in page and "Nothing wasted" in page


def test_tables_and_pictures_are_exported(user, tmp_path):
    user.click(user.window.start.examples["estate"])
    user.divide()
    for name, action in (
        ("d.csv", "Division as a spreadsheet"),
        ("g.png", "Envy graph as a picture"),
        ("m.svg", "Envy matrix as a picture"),
    ):
        user.will_choose(tmp_path / name)
        user.window.menus.actions[action].trigger()
        user.wait(lambda name=name: f"Saved {name}" in user.notice)
    assert read_file(tmp_path / "d.csv", evenhand.ReadOptions()).allocation.bundles == user.bundles
    assert QImage(str(tmp_path / "g.png")).width() > 1000
    assert QSvgRenderer(str(tmp_path / "m.svg")).isValid()


def test_private_entry_shows_nobody_the_others_points(user):
    set_up(user, private=True)
    entry, model = user.dialog(PrivateEntry), user.workspace.table.model
    user.click(entry.confirm)
    user.type("600\t300")
    assert not entry.confirm.isEnabled() and "100 points left" in entry.form.status.text()
    user.type("\t100")
    user.click(entry.confirm)
    assert "Bo" in entry.heading.text() and not any(spin.value() for spin in entry.form.fields)
    assert {model.index_of(0, item).data() for item in range(3)} == {"•••"}
    user.click(entry.confirm)
    user.type("1\t1\t1")
    user.click(entry.form.scale)
    user.click(entry.confirm)
    assert user.project.work.instance.values == ((600, 300, 100), (334, 333, 333))


def test_dragging_an_item_updates_the_verdicts_and_editing_outdates_them(user, tmp_path):
    user.click(user.window.start.examples["estate"])
    user.divide()
    result = user.workspace.result
    drop(result.cards.cards[1], item_data(0))
    user.wait(lambda: user.verdicts)
    assert "Cottage" in user.bundles["Bo"] and user.verdicts["wef"].factor == Fraction(8, 27)
    user.press("Ctrl+1")
    user.type("1\n")
    user.press("Ctrl+2")
    assert "Out of date" in result.notice.label.text() and result.notice.isVisible()
    user.will_choose(tmp_path / "stale.pdf")
    user.click(result.report)
    assert "has changed" in user.notice and not (tmp_path / "stale.pdf").exists()
    user.click(result.notice.buttons["Keep it, and judge it afresh"])
    assert not user.project.work.is_out_of_date and "Cottage" in user.bundles["Bo"]


def test_a_division_of_ones_own_is_judged(user):
    user.load(evenhand.goods([[3, 1], [1, 3]]))
    user.window.menus.actions["Enter our own division"].trigger()
    dialog = user.dialog(OwnDivisionDialog)
    user.click(dialog.confirm)
    assert "to nobody" in dialog.problem.text()
    for chooser, presses in zip(dialog.table.findChildren(QComboBox), (2, 1), strict=True):
        for _ in range(presses):
            user.qtbot.keyClick(chooser, Qt.Key.Key_Down)
    user.click(dialog.confirm)
    user.wait(lambda: user.verdicts)
    assert user.verdicts["wef"].factor == Fraction(1, 3)


def test_a_method_is_chosen_with_its_form_and_others_say_why_not(user):
    user.click(user.window.start.examples["estate"])
    user.click(user.workspace.method_button)
    dialog = user.dialog(MethodDialog)
    user.settle()
    declined = dialog.entries["moving-knife"]
    assert "exactly two people" in declined.text() and not declined.flags()
    user.click_cell(dialog.list, 1, 0)
    dialog.fields["x"].setText("3")
    user.click(dialog.confirm)
    assert "at most 1" in dialog.problem.text()
    dialog.fields["x"].setText("1/2")
    user.click(dialog.confirm)
    user.divide()
    assert user.project.work.division.result.parameters == {"x": Fraction(1, 2)}


def test_any_row_of_the_comparison_can_be_adopted(user):
    instance = evenhand.example("printed-chore-rule-fails")
    user.load(instance)
    user.press("Ctrl+3")
    compare = user.workspace.compare
    user.wait(
        lambda: len(compare.rows) == 6 and all(judge.is_complete for _, judge in compare.rows)
    )
    row = [result.algorithm for result, _ in compare.rows].index("chore-round-robin")
    assert compare.table.item(row, 3).text() == "✗ 1.0417"
    user.click_cell(compare.table, row, 3)
    assert "Ann envies Bo" in compare.detail.text()
    user.click(compare.adopt)
    assert user.bundles == evenhand.solve(instance, "chore-round-robin").allocation.bundles


def start_a_long_search(user):
    user.load(evenhand.goods(np.random.default_rng(0).integers(1, 1000, (30, 70))))
    user.workspace.set_method(Method(time_limit=3600))
    user.click(user.workspace.divide_button)
    busy = user.workspace.busy
    user.wait(lambda: busy.isVisible() and "Looking" in busy.label.text())


def test_a_cancelled_search_gives_its_best_so_far(user):
    start_a_long_search(user)
    user.click(user.workspace.busy.cancel)
    user.wait(lambda: user.verdicts)
    assert user.project.work.division.result.stopped and user.verdicts["wef1"].holds
    holdings = user.workspace.result.holdings
    holdings.view.setCurrentIndex(2)
    assert len(holdings.cards.cards) == 24 and holdings.pager.count() == 2


def test_a_killed_worker_costs_nothing_but_its_run(user):
    start_a_long_search(user)
    draft = user.project.draft
    user.window.engine.search.worker.kill()
    user.wait(lambda: "ended suddenly" in user.notice)
    assert user.project.draft is draft
    user.workspace.set_method(Method("round-robin"))
    user.divide()
    assert user.project.work.division.algorithm == "round-robin"


def test_unsaved_work_is_recovered_after_a_crash(launch):
    assert (
        subprocess.run([sys.executable, "-c", CRASH], env=os.environ, timeout=120).returncode == 9
    )
    user = launch()
    user.click(user.window.files.recovery_notice.buttons["Recover it"])
    user.wait(lambda: user.project.draft.people)
    assert user.project.draft.text(0, 0) == "about 400" and user.project.draft.text(2, 1) == "110"
    assert user.window.isWindowModified()
    assert not launch().window.files.recovery_notice.isVisible()


def test_work_is_not_discarded_unasked_or_after_a_failed_save(user, tmp_path):
    user.click(user.window.start.examples["estate"])
    user.type("7")
    user.answer = QMessageBox.StandardButton.Cancel
    assert not user.window.close() and "Save the changes" in user.questions[0]
    user.answer = QMessageBox.StandardButton.Save
    user.will_choose(tmp_path / "no such folder" / "x.evenhand")
    assert not user.window.close() and "Not saved" in user.notice
    assert user.project.draft.text(0, 0) == "7"


def test_a_dropped_file_is_previewed_and_its_reading_corrected(user, tmp_path):
    (tmp_path / "t.csv").write_text("What;Ann;Bo\nbins;1,234;2\noven;3;4\ndog;5;6\n")
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(tmp_path / "t.csv"))])
    drop(user.window, data)
    preview = user.dialog(ImportPreview)
    user.settle()
    assert (
        "could be 1234 or 1.234" in preview.notice.label.text() and not preview.confirm.isEnabled()
    )
    for option in ("decimal", "transpose", "kind"):
        user.qtbot.keyClick(preview.options.choices[option], Qt.Key.Key_End)
        user.settle()
    assert preview.summary.text().startswith("2 people and 3 chores")
    user.click(preview.confirm)
    assert user.project.work.instance.values[0] == (Fraction("1.234"), 3, 5)
    assert user.project.path is None


def test_bad_plugins_cost_neither_the_window_nor_the_other_verdicts(launch, plugin_file):
    plugin_file("at_import", "import os; os._exit(1)")
    plugin_file("fatal", algorithm("fatal", "os._exit(1)") + notion("deadly", "os._exit(1)"))
    plugin_file("stuck", algorithm("stuck", "time.sleep(999)"))
    user = launch()
    assert "1 plugin could not be loaded" in user.notice
    user.click(user.window.start.examples["estate"])
    user.workspace.set_method(Method("fatal"))
    user.click(user.workspace.divide_button)
    user.wait(lambda: "algorithm fatal failed" in user.notice)
    user.workspace.set_method(Method("stuck"))
    user.click(user.workspace.divide_button)
    user.wait(user.workspace.busy.isVisible)
    user.click(user.workspace.busy.cancel)
    user.wait(user.workspace.busy.isHidden)
    user.workspace.set_method(Method())
    user.divide()
    user.wait(lambda: user.workspace.result.judge.is_complete)
    assert "notion deadly failed" in user.verdicts["deadly"].text and user.verdicts["pareto"].holds
    assert not [name for name in sys.modules if name.startswith("evenhand_plugin_file")]


def test_a_plugin_is_reloaded_tested_and_its_counterexample_stepped_through(launch, plugin_file):
    user = launch()
    user.window.menus.actions["Plugins"].trigger()
    window = user.dialog(PluginsWindow)
    plugin_file("hoarder", HOARDER)
    user.click(window.reload)
    user.wait(lambda: window.entries[0].name == "hoarder")
    user.click_cell(window.table, 0, 0)
    user.click(window.check)
    user.wait(window.step_through.isEnabled)
    assert "FAILED    Claim: wef1" in window.output.toPlainText()
    user.click(window.step_through)
    player = user.workspace.player.stage.first
    user.wait(lambda: player.result)
    assert player.isVisible() and player.result.broken_claims
    assert player.result.instance.scaled.shape == (2, 2)


def test_the_window_fits_a_small_screen_and_remembers_its_theme(launch):
    user = launch()
    user.load(evenhand.goods({"x" * 400: {"y" * 400: 1}, "Bo": {}}))
    user.divide()
    for page in range(4):
        user.press(f"Ctrl+{page + 1}")
        user.settle()
    needed = user.window.minimumSizeHint()
    assert needed.width() <= 1280 and needed.height() <= 660
    user.window.menus.actions["Dark"].trigger()
    assert launch().window.palette().window().color().lightness() < 50


def test_a_dropped_file_is_only_ever_copied(user, tmp_path):
    (tmp_path / "t.csv").write_text("Person,House\nAnn,1\nBo,2\n")
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(tmp_path / "t.csv"))])
    assert drop(user.window.windowHandle(), data, Qt.DropAction.MoveAction) is None
    assert drop(user.window.windowHandle(), data) == Qt.DropAction.CopyAction
    assert drop(user.dialog(ImportPreview).windowHandle(), data) is None


def test_a_control_character_in_a_name_leaves_the_svg_valid(user, tmp_path):
    user.load(evenhand.goods({"A\x01nn": [1, 2], "B\x0bo\uffff": [2, 1]}))
    user.divide()
    for matrix in (False, True):
        user.will_choose(tmp_path / "envy.svg")
        user.window.exporter.picture(matrix)
        assert "A␁nn" in "".join(ElementTree.parse(tmp_path / "envy.svg").getroot().itertext())
