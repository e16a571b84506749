"""The stage on a projector: what fits, what is said aloud, and the keys."""

import subprocess

import pytest
from PySide6.QtCore import QPoint, QRect
from PySide6.QtWidgets import QAbstractScrollArea, QApplication, QWidget

import evenhand
from evenhand_gui.widgets.panels import Panel

SCREEN = QRect(0, 0, 1366, 768)


@pytest.fixture
def lessons(user):
    user.click(user.window.start.learn)
    user.settle()
    return user.window.lessons


def assert_fits(user, page, place):
    """Returns where the panels are."""
    window = user.window
    QApplication.processEvents()
    window.grab()
    assert window.size() == SCREEN.size(), place
    for widget in (
        each for each in page.findChildren(QWidget) if each.isVisible() and not each.isWindow()
    ):
        if isinstance(widget, QAbstractScrollArea):
            assert not widget.verticalScrollBar().maximum(), place
        assert SCREEN.contains(QRect(widget.mapTo(window, QPoint()), widget.size())), place
    panels = [panel for panel in page.findChildren(Panel) if panel.isVisible()]
    for panel in panels:
        assert panel.parentWidget().rect().contains(panel.geometry()), place
        # Presenting enlarges type by 1.45, so this is never smaller than the desk's own type.
        assert panel.drawn_at >= 0.69, (place, panel.accessibleName())
    return [panel.geometry() for panel in panels]


@pytest.mark.parametrize("predicting", [False, True])
def test_every_step_of_every_lesson_fits_a_projector(user, lessons, predicting):
    user.window.menuBar().hide()
    lessons.set_presenting(True)
    user.window.resize(SCREEN.size())
    lessons.stage.predict.setChecked(predicting)
    for part in lessons.course.parts:
        if predicting and part.activity != "step":
            continue
        lessons.go(part.id)
        user.settle()
        places, players = assert_fits(user, lessons, part.id), lessons.stage.players
        while part.activity == "step" and any(p.count < len(p.trace.steps) for p in players):
            user.press("Right")
            user.wait(lambda players=players: all(player.judge.verdicts for player in players))
            assert assert_fits(user, lessons, (part.id, players[0].count)) == places
        if part.activity == "browse":
            user.press("End")
            assert assert_fits(user, lessons, part.id) == places


def test_the_keys_work_wherever_the_focus_is(user, lessons):
    player = lessons.stage.first
    for count, widget in enumerate(
        (lessons.parts, lessons.next, lessons.text, lessons.stage.beside), 1
    ):
        widget.setFocus()
        user.press("Right")
        assert player.count == count
    lessons.view.setFocus()
    user.press("Right")
    assert player.count == 4
    lessons.next.setFocus()
    user.press("Return")
    assert lessons.part.id == "up-to"
    user.press("Shift+N")
    assert lessons.part.id == "envy"


def test_a_lesson_shows_its_own_notions_and_its_values_once(user, lessons):
    player = lessons.stage.first
    assert [notion.name for notion in player.judge.notions] == ["wef"]
    assert lessons.view.isVisible() and not player.panels.named["values"].isVisible()
    user.press("F11")
    assert player.panels.named["values"].isVisible() and not lessons.view.isVisible()


def test_each_picture_is_given_in_words_through_the_chosen_eyes(user, lessons):
    def spoken(name):
        return lessons.stage.first.panels.named[name].accessibleDescription()

    for _ in range(5):
        user.press("Right")
    assert spoken("columns").startswith("As Ann sees it. Ann: 8, no envy; Bo: 5, envy")
    assert spoken("columns").endswith("In the pool: Rug (4) and Vase (1).")
    assert spoken("bundles") == "Ann: Sofa (8). Bo: Lamp (6)."
    assert "Ann, 1 ÷ 2; Bo, 1 ÷ 1" in spoken("views") and spoken("graph").endswith("4 < 5")
    user.press("E")
    assert spoken("columns").startswith("As Bo sees it. Ann: 7, no envy; Bo: 6")


def test_a_plugins_many_views_leave_who_has_what_alone(user):
    @evenhand.algorithm("showy")
    def showy(run):
        run.show(**{f"v{n}": evenhand.BarsView(f"Bars {n}", "abc", [1, 2, 3]) for n in range(30)})
        run.move(dict.fromkeys(run.items, 0))

    user.load(estate := evenhand.example("estate"), algorithm="round-robin")
    player = user.workspace.player.stage.first
    user.wait(lambda: player.result)
    player.present(evenhand.solve(estate, showy, trace=True))
    user.press("End")
    player.grab()
    panels = player.panels.named
    assert panels["views"].drawn_at < 0.5 < 0.7 < panels["bundles"].drawn_at
    assert player.panels.rect().contains(panels["bundles"].geometry())


def test_a_course_is_exported_as_one_page(user, lessons, tmp_path):
    (tmp_path / "c.toml").write_text("[[part]]\ntitle = 'Mine'\nexample = 'estate'")
    lessons.open_course(tmp_path / "c.toml")
    user.will_choose(tmp_path / "course.html")
    user.click(lessons.export)
    user.wait(lambda: "Saved course.html" in user.notice)
    assert '"title": "Mine"' in (tmp_path / "course.html").read_text(encoding="utf-8")


def test_two_sides_open_through_the_same_eyes(user, lessons, tmp_path):
    table = "values = [[5, 5, 5, 5], [5, 5, 5, 5]]\nweights = [1, 3]"
    methods = "algorithm = 'round-robin'\nbeside = 'weighted-picking'"
    (tmp_path / "c.toml").write_text(f"[[part]]\n{table}\n{methods}")
    lessons.open_course(tmp_path / "c.toml")
    user.settle()
    assert [player.scene.moment.viewer for player in lessons.stage.players] == [1, 1]


def test_a_part_that_is_passed_through_stops_its_work(user, lessons):
    plot = next(part for part in lessons.course.parts if part.activity == "plot")
    lessons.go(plot.id)
    task = lessons.plot.busy.task
    lessons.go(lessons.course.parts[0].id)
    assert task.cancelled.is_set()


@pytest.mark.parametrize("by_item", [False, True])
def test_two_sides_keep_in_step_when_only_one_is_answered(user, lessons, tmp_path, by_item):
    (tmp_path / "c.toml").write_text("[[part]]\nweight = 1")
    lessons.open_course(tmp_path / "c.toml")
    assert "is not a key" in user.notice
    methods = "algorithm = 'round-robin'\nbeside = 'weighted-picking'"
    (tmp_path / "c.toml").write_text(f"[[part]]\nvalues = [[4, 3, 2], [2, 3, 4]]\n{methods}")
    lessons.open_course(tmp_path / "c.toml")
    user.settle()
    assert not user.notice
    left, right = lessons.stage.players
    for key in ["P", *["I"] * by_item]:
        user.press(key)
    answered = 0
    while left.count < len(left.trace.steps):
        user.press("Right")
        if left.quiz.prediction and right.quiz.prediction:
            user.press("1")
            answered += 1
        assert abs(left.count - right.count) <= 1 + by_item
        assert left.is_midway or right.is_midway or left.count == right.count
    assert answered >= 3


def test_a_handout_states_the_quotas_and_leaves_out_hidden_panels(user, lessons, tmp_path):
    part = "values = [[4, 3, 2], [2, 3, 4]]\nmost = [2, 1]\nhide = ['graph', 'values']"
    (tmp_path / "c.toml").write_text(f"[[part]]\n{part}\nalgorithm = 'round-robin'")
    lessons.open_course(tmp_path / "c.toml")
    user.settle()
    user.will_choose(tmp_path / "h.pdf")
    user.click(lessons.stage.export)
    user.wait(lambda: "Saved h.pdf" in user.notice)
    text = subprocess.check_output(["pdftotext", tmp_path / "h.pdf", "-"], text=True)
    assert "gets at most 1" in text and "Values" in text and "Who envies whom" not in text
