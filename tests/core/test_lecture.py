"""The exported page, driven with real key presses in Chromium."""

import itertools
import json
import os
import shutil
import subprocess

import pytest

import evenhand
from evenhand.explaining.lecture import lecture_html
from evenhand.steps.views import GraphView

STATE = """({
    sentence: document.getElementById("sentence").textContent,
    line: [...document.querySelectorAll("#code li")].findIndex(n => n.matches(".marked")) + 1,
    bundles: [...document.querySelectorAll("#board > div")].slice(1).map(
        row => [...row.querySelectorAll("[data-item]")].map(n => n.textContent)),
    views: document.getElementById("views").textContent,
    failing: document.querySelectorAll("#fairness .bad").length,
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
        for view in (view for view in state.views.values() if not isinstance(view, GraphView)):
            cells = getattr(view, "rows", ()) or getattr(view, "entries", ())
            assert "".join(map(str, words_in(cells))) in shown["views"]
            assert all(thing in shown["views"] for thing in words_in(getattr(view, "piles", ())))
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
