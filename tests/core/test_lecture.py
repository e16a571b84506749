"""The exported page, driven with real key presses in Chromium."""

import itertools
import json
import os
import shutil
import subprocess

import pytest

import evenhand
from evenhand.steps import BarsView
from evenhand.teaching import (
    Moment,
    Staging,
    bundled_course,
    course_html,
    lecture_html,
    read_course,
)

STATE = """({
    sentence: document.querySelector(".sentence").textContent,
    line: [...document.querySelectorAll(".pseudocode li")].findIndex(n => n.matches(".marked")) + 1,
    bundles: [...document.querySelectorAll(".bundles > div")].map(
        row => [...row.querySelectorAll("[data-item]")].map(n => n.dataset.item)),
    views: document.querySelector(".views")?.textContent,
    columns: document.querySelector(".columns svg")?.ariaLabel,
    quiz: document.querySelector(".quiz")?.textContent,
    failing: document.querySelectorAll(".verdicts .bad").length,
})"""


class Browser:
    """Chromium's DevTools protocol, over a pair of pipes."""

    def __init__(self, program, profile):
        flags = [
            *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
            *("--disable-background-networking", "--disable-component-update"),
            *("--remote-debugging-pipe", f"--user-data-dir={profile}"),
            *(["--no-sandbox"] if os.geteuid() == 0 else []),
        ]
        self.process = subprocess.Popen(
            ["sh", "-c", 'exec "$@" 3<&0 4>&1 >/dev/null 2>&1', "sh", program, *flags],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )
        self.numbers, self.session = itertools.count(1), {}
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", **target, flatten=True)
        self.call("Page.enable")

    def receive(self):
        message = bytearray()
        while (byte := self.process.stdout.read(1)) != b"\0":
            assert byte, "Chromium closed"
            message += byte
        return json.loads(message)

    def call(self, method, **params):
        request = {"id": next(self.numbers), "method": method, "params": params, **self.session}
        self.process.stdin.write(json.dumps(request).encode() + b"\0")
        self.process.stdin.flush()
        while (reply := self.receive()).get("id") != request["id"]:
            pass
        return reply["result"]

    def open(self, path):
        self.call("Page.navigate", url=path.as_uri())
        while self.evaluate("location.href + document.readyState") != path.as_uri() + "complete":
            pass

    def press(self, key):
        self.call("Input.dispatchKeyEvent", type="keyDown", key=key)

    def evaluate(self, expression):
        answer = self.call("Runtime.evaluate", expression=expression, returnByValue=True)
        return answer["result"].get("value")


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    if (program := shutil.which("chromium")) is None:
        pytest.skip("Chromium is not installed")
    started = Browser(program, tmp_path_factory.mktemp("profile"))
    yield started
    started.process.terminate()
    started.process.communicate()


def words_in(value):
    return [w for part in value for w in words_in(part)] if isinstance(value, tuple) else [value]


@pytest.mark.parametrize(
    ("name", "example"),
    [
        ("reverse-picking", "team-chores"),
        ("envy-cycle", "envy-cycle-fails-wef1"),
        ("cut-and-choose", "envy-cycle-fails-wef1"),
        ("moving-knife", "whole-weights-2"),
        ("auto", "goods-4"),
    ],
)
def test_the_page_steps_both_ways_with_the_arrow_keys(browser, tmp_path, name, example):
    result = evenhand.solve(evenhand.example(example), name, trace=True)
    (tmp_path / "page.html").write_text(lecture_html(result), encoding="utf-8")
    browser.open(tmp_path / "page.html")
    seen = [browser.evaluate(STATE)]
    for count, step in enumerate(result.trace.steps, 1):
        browser.press("ArrowRight")
        seen.append(shown := browser.evaluate(STATE))
        state = result.trace.state_after(count)
        assert (shown["sentence"], shown["line"]) == (step.text, step.line)
        assert shown["bundles"] == list(state.allocation.bundles.values())
        moment = Moment(Staging(result.trace), count)
        assert shown["columns"] == moment.description
        for view in moment.views.values():
            assert view.title in shown["views"]
            assert not isinstance(view, BarsView) or "".join(view.notes[:1]) in shown["views"]
            cells = getattr(view, "rows", ()) or getattr(view, "entries", ())
            assert "".join(map(str, words_in(cells))) in shown["views"]
    final = [evenhand.check(result.instance, result.allocation, n) for n in ("wef", "wefx", "wef1")]
    assert seen[-1]["failing"] == sum(not verdict for verdict in final)
    for earlier in reversed(seen[:-1]):
        browser.press("ArrowLeft")
        assert browser.evaluate(STATE) == earlier


def test_names_stay_text_and_nothing_is_fetched(browser, cli, tmp_path):
    name = "</script><img src=x>"
    evenhand.save(evenhand.goods({name: {name: 1}, "Bo": {}}, title=name), tmp_path / "t.evenhand")
    cli("trace", "t.evenhand", "-a", "round-robin", "-o", "page.html")
    browser.open(tmp_path / "page.html")
    browser.press("End")
    assert browser.evaluate(STATE)["bundles"] == [[name], []]
    assert browser.evaluate("document.images.length") == 0
    assert browser.evaluate("performance.getEntriesByType('resource').length") == 0


def test_a_long_run_keeps_its_tables_and_its_graph(browser, tmp_path):
    result = evenhand.solve(evenhand.goods([range(200), range(200)]), "round-robin", trace=True)
    (tmp_path / "page.html").write_text(lecture_html(result), encoding="utf-8")
    browser.open(tmp_path / "page.html")
    for _ in range(3):
        browser.press("ArrowRight")
    assert "PersonTurns" in browser.evaluate(STATE)["views"]
    assert "Agent 2 to Agent 1" in browser.evaluate(
        "document.querySelector('.graph svg').ariaLabel"
    )


def test_the_whole_course_is_one_page_that_predicts(browser, tmp_path):
    course = bundled_course()
    (tmp_path / "course.html").write_text(course_html(course), encoding="utf-8")
    browser.open(tmp_path / "course.html")
    for key in ("p", "ArrowRight", "ArrowRight", "1", "ArrowRight"):
        browser.press(key)
    assert browser.evaluate(STATE)["sentence"] == "What does Ann take?"
    browser.press("2")
    assert browser.evaluate(STATE)["quiz"].startswith("✗ Not quite. Lamp is worth 5 to Ann")
    browser.press("e")
    assert browser.evaluate(STATE)["columns"].startswith("As Bo sees it")
    assert browser.evaluate("document.querySelectorAll('.verdicts b').length") == 1
    for part in course.parts:
        start = browser.evaluate("stage.textContent")
        browser.press("End")
        assert (browser.evaluate("stage.textContent") != start) is (
            part.activity in ("step", "browse")
        )
        assert browser.evaluate("stage.querySelectorAll('svg, .map button').length") > 0
        assert browser.evaluate("parts.selectedOptions[0].text").endswith(part.title)
        browser.press("n")
    assert browser.evaluate("performance.getEntriesByType('resource').length") == 0


def test_a_courses_text_gets_no_markup_of_its_own():
    text = "**Bold** <img src=x> ![a](b.png) [c](javascript:d)"
    page = course_html(read_course(f"[[part]]\nexample = 'estate'\ntext = '{text}'".encode()))
    assert "<strong>Bold</strong> &lt;img src=x&gt; ![a](b.png) [c](javascript:d)" in page
