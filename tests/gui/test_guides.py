"""What people meet when they follow the guides."""

import json

from PySide6.QtCore import QUrl

import evenhand
from evenhand_gui.shell.manual import Manual
from evenhand_gui.state.saving import open_work, save_work


def test_an_example_asks_to_be_saved_only_once_it_is_ones_own(user):
    files = user.window.files
    files.open_example("inheritance")
    user.divide()
    assert files.may_discard() and not user.questions
    user.workspace.result.cards.move_requested.emit(0, 0)
    assert files.may_discard() and len(user.questions) == 1
    user.press("Ctrl+Z")
    user.project.set_title("Ours")
    assert files.may_discard() and len(user.questions) == 2


def test_moves_by_hand_are_still_named_after_reopening(user, tmp_path):
    user.load(evenhand.example("inheritance"))
    user.divide()
    user.workspace.result.cards.move_requested.emit(0, 0)
    moved, path = user.project.work.division, tmp_path / "d.evenhand"
    save_work(user.project.work, path)
    reopened = open_work(path)[0].division
    assert "House to Ann" in reopened.origin and reopened.origin == moved.origin
    assert reopened.is_by_hand and evenhand.load(path) == user.project.work.instance
    fields = json.loads(path.read_text(encoding="utf-8"))
    for damage in ({"allocation": {"Di": ["Boat"]}}, {"allocation": 3}, {"allocation": {}}, {}, 7):
        path.write_text(json.dumps(fields | {"moved_from": damage}), encoding="utf-8")
        reopened = open_work(path)[0].division
        assert (reopened.allocation, reopened.origin) == (moved.allocation, "")


def test_help_shows_the_guide_and_follows_its_links(user):
    user.window.menus.actions["User guide"].trigger()
    manual = user.dialog(Manual)
    assert "Make a division" in manual.text.toPlainText()
    manual.follow(QUrl("#people-who-live-apart"))
    assert manual.text.textCursor().block().text() == "People who live apart"
    for link in ("money.md", "../LICENSE"):
        manual.follow(QUrl(link))
        assert manual.text.toPlainText().startswith("Money")
    manual.close()


def test_after_lots_a_crowd_is_listed_by_name(user):
    names = [f"S{n:02}" for n in range(30)]
    user.load(evenhand.goods([[2, 1]] * 30, agents=names, copies=15))
    user.divide()
    user.workspace.draw_lots()
    user.settle()
    shown = user.workspace.result.holdings.roster.model()
    assert list(user.bundles) != names == [shown.index(row, 0).data() for row in range(30)]
