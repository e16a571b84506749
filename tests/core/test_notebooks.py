import html
import pickle
import re
import subprocess
import sys

import pytest

import evenhand
from evenhand import Money

NASTY = "<script>$1$ & _"
ESTATE = evenhand.goods({NASTY: {"<b>": 6, "Car": "2.5"}, "Bo": {"<b>": 5, "Car": 3}}, title="<i>")


@evenhand.algorithm("dealer", claims=[evenhand.Claim("wef1", when=lambda run: True)])
def dealer(run):
    for item in run.items:
        run.give(item, item % len(run.agents))


@pytest.mark.parametrize("terms", [{}, {"money": Money(5)}, {"copies": 2, "leftovers": True}])
def test_everything_shows_its_names_as_text(terms):
    instance = evenhand.amend(ESTATE, **terms)
    result = evenhand.solve(instance)
    unfair = evenhand.allocate(
        instance, [1] * len(instance.item_of), payments=[0, 5 * bool(instance.money)]
    )
    for shown in (instance, result, result.allocation, evenhand.check(instance, unfair, "wef")):
        page = shown._repr_html_()
        assert html.escape(NASTY) in page and not re.search("<script|<i>|<b><b>", page)
        assert NASTY in str(shown) and len(shown.to_frame())


def test_frames():
    result = evenhand.solve(ESTATE, dealer)
    assert evenhand.goods(ESTATE.to_frame(), title="<i>") == ESTATE
    assert result.allocation.to_frame().values.tolist() == [[NASTY, "<b>", 1], ["Bo", "Car", 1]]
    assert result.to_frame().loc[1].tolist() == ["Bo", 0.5, ["Car"], 3, 0.375, 0]
    verdict = evenhand.check(ESTATE, result.allocation, "wef").to_frame().loc[0]
    assert (verdict["agent"], float(verdict["factor"])) == ("Bo", 0.6)
    assert "WEF1" in evenhand.algorithms().to_frame().set_index("name")["promise"]["max-nash"]
    assert evenhand.check(ESTATE, result.allocation, evenhand.notions()["wef1"])


def test_a_large_instance_shows_its_corner():
    text = str(evenhand.instances(100, 1000, 1)[0])
    assert len(text) < 10_000 and "first 20 of 1,000 items" in text


def test_a_traced_result_of_an_object_has_the_player_and_can_be_pickled():
    result = pickle.loads(pickle.dumps(evenhand.solve(ESTATE, dealer, trace=True)))
    (page,) = re.findall('srcdoc="([^"]*)"', result._repr_html_())
    assert "<title>Dealer</title>" in html.unescape(page)
    assert "iframe" not in evenhand.solve(ESTATE, dealer)._repr_html_()


def test_check_takes_the_allocations_of_a_trace():
    trace = evenhand.solve(ESTATE, dealer, trace=True).trace
    start, half = trace.allocation_after(0), trace.allocation_after(1)
    assert [evenhand.check(ESTATE, each, "wef").factor for each in (start, half)] == [1, 0]
    assert evenhand.check(ESTATE, half, "pareto").holds is None
    with pytest.raises(evenhand.InputError, match="Car to nobody"):
        evenhand.check(ESTATE, half.bundles, "wef")


def test_save_writes_a_report_and_marks_latex(tmp_path):
    result = evenhand.solve(ESTATE, dealer)
    evenhand.save(result, tmp_path / "r.html")
    evenhand.save(ESTATE, tmp_path / "own.html", [1, 0])
    assert "Dealer" in (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "by hand" in (tmp_path / "own.html").read_text(encoding="utf-8")
    with pytest.raises(evenhand.InputError, match="needs a division"):
        evenhand.save(ESTATE, tmp_path / "none.html")
    with pytest.warns(evenhand.EvenhandWarning, match="the title"):
        evenhand.save(result, tmp_path / "t.tex")
    assert r"Bo & 1 & 5 & \fbox{3} \\" in (tmp_path / "t.tex").read_text(encoding="utf-8")


def test_an_unpickled_instance_prints_before_anything_else_is_loaded():
    command = [sys.executable, "-c", "import pickle, sys; print(pickle.load(sys.stdin.buffer))"]
    assert b"2 agents and 2 goods" in subprocess.check_output(command, input=pickle.dumps(ESTATE))
