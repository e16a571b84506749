import shutil
import subprocess

import pytest
from PySide6.QtCore import Qt

import evenhand
from evenhand.errors import InputError
from evenhand.teaching import predict, read_course


def open_player(user, example, name):
    user.load(evenhand.example(example), algorithm=name)
    player = user.workspace.player.stage.first
    user.wait(lambda: player.result and player.result.algorithm == name)
    return player


def test_every_algorithm_shows_the_same_state_both_ways(user):
    for name, info in user.window.engine.catalogue.algorithms.items():
        example = "envy-cycle-fails-wef1" if "goods" in info.kinds else "printed-chore-rule-fails"
        player = open_player(user, "inheritance" if "money" in info.supports else example, name)

        def shown(player=player):
            player.grab()
            return player.scene.state, player.sentence.text(), player.scene.moment.envy

        forwards = [shown()]
        for _ in player.trace.steps:
            user.press("Right")
            forwards.append(shown())
        assert forwards[-1][0].allocation == evenhand.solve(player.trace.instance, name).allocation
        for earlier in reversed(forwards[:-1]):
            user.press("Left")
            assert shown() == earlier


def test_the_ways_to_move_through_a_trace(user):
    player = open_player(user, "envy-cycle-fails-wef1", "envy-cycle")
    user.press("End")
    assert player.count == 10
    user.click(player.transport.first)
    user.press("I")
    user.click(player.transport.next)
    assert player.count == 2
    player.grab()
    line = (player.scene.pseudocode.boxes[3].center() * player.code.drawn_at).toPoint()
    user.qtbot.mouseClick(player.code, Qt.MouseButton.LeftButton, pos=line)
    assert player.sentence.text() == "Each of them takes the bundle that they envied."
    user.press("Home")
    user.wait(lambda: player.judge.verdicts)
    player.seek_break("wef1")
    user.wait(lambda: "WEF1 first fails here" in player.quiz.label.text())
    assert player.count == 8
    for key in ("Home", "+", "+", "+", "Space"):
        user.press(key)
    user.wait(lambda: player.count == 10)
    assert not player.transport.timer.isActive()


def test_predict_mode_accepts_a_tie_and_explains_a_mistake(user):
    player = open_player(user, "envy-cycle-fails-wef1", "weighted-picking")
    user.tick(user.workspace.player.stage.predict)
    user.press("Right")
    user.press("Right")
    assert player.sentence.text() == "Who picks next?"
    user.click(player.quiz.buttons[1])
    assert player.quiz.label.text().startswith("✓ Right. Bo ties with Ann")
    user.press("Right")
    user.press("2")
    assert (
        "✗ Not quite. Good 2 is worth 6 to Ann, against 9 for Good 1." in player.quiz.label.text()
    )
    assert player.count == 3


def test_a_plugin_that_only_gives_can_be_predicted():
    @evenhand.algorithm("backwards")
    def backwards(run):
        for item in reversed(run.items):
            run.give(item, 1)

    trace = evenhand.solve(evenhand.goods([[1, 1, 1], [4, 4, 1]]), backwards, trace=True).trace
    who, what = predict(trace, 0), predict(trace, 1)
    assert (who.prompt, [choice.right for choice in who.choices]) == (
        "Who gets Item 3?",
        [False, True],
    )
    assert (what.prompt, [c.right for c in what.choices]) == (
        "What does Agent 2 take?",
        [True, True],
    )


def test_presenting_enlarges_the_type_until_escape(user):
    player = open_player(user, "estate", "round-robin")
    normal = player.sentence.font().pointSizeF()
    user.press("F11")
    assert player.sentence.font().pointSizeF() > 1.4 * normal and user.window.isFullScreen()
    user.press("Esc")
    assert player.sentence.font().pointSizeF() == normal and user.window.menuBar().isVisible()


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs poppler-utils")
def test_the_steps_are_exported_with_a_page_each(user, tmp_path):
    player = open_player(user, "printed-chore-rule-fails", "reverse-picking")
    for name in ("steps.html", "steps.pdf"):
        user.will_choose(tmp_path / name)
        user.click(user.workspace.player.stage.export)
        user.wait(lambda name=name: f"Saved {name}" in user.notice)
    text = subprocess.check_output(["pdftotext", tmp_path / "steps.pdf", "-"], encoding="utf-8")
    pages = text.split("\f")[:-1]
    assert len(pages) == len(player.trace.steps) + 1
    assert player.trace.steps[-1].text in " ".join(pages[-1].split())


@pytest.fixture
def lessons(user):
    user.click(user.window.start.learn)
    return user.window.lessons


def test_every_part_of_the_course_runs(user, lessons):
    for part in lessons.course.parts:
        assert lessons.part is part
        user.settle()
        lessons.grab()
        if part.activity == "step":
            ran = [player.result.algorithm for player in lessons.stage.players]
            assert ran == [name for name in (part.algorithm, part.beside) if name]
        elif part.activity == "browse":
            assert len(lessons.browser.proof.judged) == len(part.instance.agents) ** len(
                part.instance.items
            )
        elif part.activity == "plot":
            expected = "≈ 0.7862." if part.instance.kind == "goods" else "≈ 1.2719."
            assert lessons.plot.summary.text().endswith(expected)
        if lessons.next.isEnabled():
            user.click(lessons.next)


def test_the_map_opens_a_counterexample_that_can_be_changed(user, lessons):
    lessons.go("map")
    user.wait(lessons.map.cells[3, 1].isVisible)
    user.click(lessons.map.cells[3, 1])
    user.settle()
    assert "none is WEFX. The best factor is 35/36" in lessons.browser.summary.text()
    user.click_cell(lessons.view, 0, 0)
    user.type("6\n")
    user.wait(lambda: "are WEFX" in lessons.browser.summary.text())


def test_the_printed_rule_fails_beside_reverse_picking(user, lessons):
    lessons.go("printed")
    user.settle()
    user.press("I")
    assert [player.transport.by_item for player in lessons.stage.players] == [True, True]
    user.press("End")
    user.wait(lambda: all(player.judge.verdicts for player in lessons.stage.players))
    assert [player.judge.verdicts["wef1"].holds for player in lessons.stage.players] == [
        False,
        True,
    ]


def test_the_teaching_guides_course_opens(user, lessons, root, tmp_path):
    guide = (root / "docs" / "teaching.md").read_text(encoding="utf-8")
    (tmp_path / "mine.toml").write_text(guide.split("```toml")[1].split("```")[0], encoding="utf-8")
    lessons.open_course(tmp_path / "mine.toml")
    user.settle()
    assert [player.result.parameters for player in lessons.stage.players] == [{"x": 0.5}, {}]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[[part]\n", "line 1"),
        ("title = 'x'", "at least one"),
        ("[[part]]\nexampel = 'estate'", "Part 1: 'exampel' is not a key"),
        ("[[part]]\nexample = 'estate'\nhide = ['code']", "Part 1: 'code' is not a panel"),
        ("[[part]]\nexample = 'estate'\neyes = 'Zed'", "Part 1: eyes must name one of the people"),
        ("[[part]]\nvalues = [[1]]\nmost = [1, 2]", "Part 1: most needs one number for each"),
        ("[[part]]\nvalues = [[1, -1]]", "Part 1: The value of Item 2"),
        ("[[part]]\nactivity = 'map'\nrows = [[['x', 'gone']]]", "no part has the id 'gone'"),
        ("[[part]]\nactivity = 'map'\ncolumns = ['a']\nrows = [['x', 'y']]", "more cells than"),
    ],
)
def test_a_bad_course_is_refused_by_place(text, message):
    with pytest.raises(InputError, match=message):
        read_course(text.encode())
