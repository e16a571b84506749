import pickle
import random
from fractions import Fraction
from itertools import chain

import pytest

import evenhand
import oracle
from evenhand.explaining.viewpoints import Envy, Eyes
from evenhand.extending.loading import registry
from evenhand.lab.conformance.cases import edge_cases
from evenhand.steps import recorder

PAIR = evenhand.goods([[3, 2, 1], [3, 2, 1]])


def declared(function, **details):
    return evenhand.algorithm("trial", **details)(function)


def hoard(run):
    for item in run.items:
        run.give(item, 0)


def test_the_contract_example():
    values = {"Ann": {"house": 60, "car": 25}, "Bo": {"house": 50, "car": 30}}
    estate = evenhand.goods(values, weights={"Ann": 2, "Bo": 1})
    result = evenhand.solve(estate, "weighted-picking", x="1/2")
    assert result.allocation.bundles == {"Ann": ["house"], "Bo": ["car"]}
    assert result.optimal is False
    verdict = evenhand.check(estate, result.allocation, "wefx")
    assert (verdict.holds, verdict.factor) == (True, Fraction(1))


@pytest.mark.parametrize("name", registry().algorithms.entries)
def test_edge_cases_are_divided(name):
    divided = 0
    for instance in edge_cases(("goods", "chores"), ["money"]):
        try:
            result = evenhand.solve(instance, name)
        except evenhand.NotApplicableError:
            continue
        divided += 1
        assert sorted(chain(*result.allocation.bundles.values())) == sorted(instance.items)
        assert not result.broken_claims
    assert divided >= 7


def test_a_plugin_that_only_gives_can_be_stepped_through():
    trace = evenhand.solve(PAIR, declared(hoard), trace=True).trace
    assert [step.text for step in trace.steps][:1] == ["Item 1 goes to Agent 1."]
    assert trace.allocation_after(2).bundles == {"Agent 1": ["Item 1", "Item 2"], "Agent 2": []}


def test_any_object_with_the_protocol_is_an_algorithm():
    class Hoarder:
        name = title = summary = "hoarder"
        kinds, parameters, pseudocode, claims = ("goods",), (), (), ()
        divide = staticmethod(hoard)

    assert evenhand.solve(PAIR, Hoarder()).allocation.owners.tolist() == [0, 0, 0]


def test_a_broken_claim_is_reported_as_broken():
    (claim,) = evenhand.solve(PAIR, declared(hoard, claims=["wef1"])).broken_claims
    assert (claim.notion, claim.verdict.witness.agent) == ("wef1", "Agent 2")


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda run: run.give(0, 0), "gave Item 2 and Item 3 to nobody"),
        (lambda run: [run.give(0, 0), run.give(0, 1)], "Item 1, which Agent 1 has"),
        (lambda run: run.give(-1, 0), "items are 0 to 2"),
        (lambda run: run.give(0, "Agent 1"), "agents are 0 to 1"),
        (lambda run: run.note(3, "?"), "line 3, but its pseudocode has 0 lines"),
        (lambda run: {"Agent 1": [0]}, "should return nothing"),
        (lambda run: 1 / 0, r"ZeroDivisionError.*test_runs.py, line"),
        (lambda run: run.instance.scaled.fill(0), "read-only"),
    ],
)
def test_illegal_work_names_the_plugin(function, message):
    with pytest.raises(evenhand.PluginError, match=f"The algorithm trial failed: .*{message}"):
        evenhand.solve(PAIR, declared(function), trace=True)


def test_a_move_against_the_rules_is_refused():
    ruled = evenhand.goods([[1], [1]], pinned={"Item 1": "Agent 2"})
    with pytest.raises(evenhand.PluginError, match="against the rules"):
        evenhand.solve(ruled, declared(hoard, supports_rules=True))


@pytest.mark.parametrize(
    ("parameters", "message"),
    [({"x": 2}, "at most 1"), ({"y": 1}, "no parameter 'y'"), ({"time_limit": -1}, "time limit")],
)
def test_bad_parameters_are_named(parameters, message):
    with pytest.raises(evenhand.InputError, match=message):
        evenhand.solve(PAIR, "weighted-picking", **parameters)


def test_an_item_taken_back_is_a_favourite_again():
    def reconsider(run):
        run.give(run.favourite(0), 0)
        assert run.favourite(0) == 1
        run.move({0: None})
        while run.remaining:
            run.give(run.favourite(0), 1)

    steps = evenhand.solve(PAIR, declared(reconsider), trace=True).trace.to_json()["steps"]
    assert [step["moves"] for step in steps[1:3]] == [[["Item 1", None]], [["Item 1", "Agent 2"]]]


def test_every_state_is_rebuilt_from_the_changes():
    r, expected = random.Random(0), []

    def wander(run):
        piles = [[], []]
        for step in range(300):
            pile = r.choice(piles)
            pile.pop(r.randrange(len(pile))) if pile and r.random() < 0.4 else pile.append(
                str(step)
            )
            view = None if step % 97 == 5 else evenhand.PilesView("p", "ab", piles, [step % 2])
            expected.append(({"tens": str(step // 10)}, {"p": view} if view else {}))
            run.show(p=view, tens=step // 10)
            run.note(None, "step")
        hoard(run)

    trace = evenhand.solve(PAIR, declared(wander), trace=True).trace
    for count in r.sample(range(1, 301), 300):
        state = trace.state_after(count)
        assert (state.variables, state.views) == expected[count - 1]
        assert ("tens" in state.changed) is (count % 10 == 1)


def test_a_trace_stores_changes_and_not_copies():
    def stored_per_step(items):
        instance = evenhand.chores([[1] * items] * 5)
        steps = evenhand.solve(instance, "reverse-picking", trace=True).trace.steps
        return len(pickle.dumps(steps)) / len(steps)

    assert stored_per_step(1600) < 1.3 * stored_per_step(100)


def test_recording_stops_with_a_note_and_the_run_finishes(monkeypatch):
    monkeypatch.setattr(recorder, "MAX_STEPS", 10)
    instance = evenhand.goods([list(range(30))] * 3)
    result = evenhand.solve(instance, "round-robin", trace=True)
    assert result.trace.truncated and len(result.trace.steps) == 11
    assert "Recording stopped" in result.trace.steps[-1].text
    assert result.trace.allocation_after(11) == evenhand.solve(instance, "round-robin").allocation


def test_the_explanations_agree_with_the_definitions():
    for seed in range(300):
        instance = oracle.random_instance(seed, agents=(2, 4))
        owners = oracle.random_owners(instance, seed)
        allocation = evenhand.allocate(instance, owners)
        eyes = [Eyes(instance, allocation, viewer) for viewer in range(len(instance.agents))]
        worst = max(glance.envy for each in eyes for glance in each.most_telling(9))
        failed = [oracle.FACTORS[name](instance, owners) != 1 for name in ("wef", "wefx", "wef1")]
        assert worst == Envy(sum(failed))
