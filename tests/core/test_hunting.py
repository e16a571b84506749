import numpy as np
import pytest

import evenhand
import oracle
from evenhand.lab.hunting.worst_factor import _Grader


@pytest.mark.parametrize("kind", ["goods", "chores"])
def test_the_hunt_grades_instances_as_enumeration_does(kind):
    random = np.random.default_rng(0)
    values, weights = random.integers(0, 9, (2, 4, 60)), random.integers(1, 9, (2, 60))
    hard = evenhand.example("whole-weights-2").scaled
    values[:, :, 0], weights[:, 0] = (hard if kind == "goods" else hard[::-1]), (11, 14)
    grades = np.minimum(_Grader(kind, 2, 4)(values, weights), 1)
    assert grades[0] < 0.8
    for each, grade in enumerate(grades):
        instance = getattr(evenhand, kind)(values[:, :, each], weights[:, each])
        best = max(oracle.grade(instance, a, "wefx") for a in oracle.legal_allocations(instance))
        assert grade == pytest.approx(float(best))


@pytest.mark.parametrize("seed", range(30))
def test_the_listed_allocations_are_the_legal_ones(seed):
    instance = oracle.random_instance(seed)
    if len(instance.agents) ** len(instance.items) > 300:
        instance = evenhand.goods([[1, 2, 3], [3, 1, 1]], pinned={"Item 1": "Agent 2"})
    legal = [tuple(owners) for owners in oracle.legal_allocations(instance)]
    assert [tuple(a.owners) for a in evenhand.allocations(instance)] == legal
    fair = [owners for owners in legal if oracle.FACTORS["wefx"](instance, owners) == 1]
    assert [tuple(a.owners) for a in evenhand.allocations(instance, "wefx")] == fair


def test_copies_are_listed_by_count_and_money_is_refused():
    chairs = evenhand.goods([[1], [1]], copies=3, leftovers=True, quotas=[evenhand.Quota(most=2)])
    counts = sorted(a.counts[:, 0].tolist() for a in evenhand.allocations(chairs))
    assert counts == [[a, b] for a in range(3) for b in range(3) if a + b <= 3]
    with pytest.raises(evenhand.NotApplicableError):
        evenhand.allocations(evenhand.example("inheritance"))


def test_an_unsettled_notion_never_counts_either_way():
    shrug = evenhand.notion("shrug", slow=True)(lambda *_, time_limit: evenhand.Verdict(None))
    instance = evenhand.goods([[1], [1]])
    assert [evenhand.meets(instance, [0], shrug, n) for n in ("wef1", "wef")] == [None, False]
    assert evenhand.hunt(shrug, agents=2, items=2, time_limit=0.3) is None
    with pytest.raises(evenhand.InputError, match="could not settle"):
        list(evenhand.allocations(instance, shrug))


@pytest.mark.parametrize("kind", ["goods", "chores"])
@pytest.mark.parametrize("notions", [["wefx"], ["wef1", "wefx"]])
def test_a_find_is_a_counterexample(kind, notions):
    found = evenhand.hunt(*notions, agents=2, items=4, kind=kind, time_limit=3600)
    assert all(oracle.FACTORS["wefx"](found, a) != 1 for a in oracle.legal_allocations(found))


def test_a_third_partys_notion_is_hunted_shrunk_and_saved(cli, plugin_file, tmp_path):
    source = """
import evenhand

@evenhand.notion("even")
def even(instance, allocation):
    return evenhand.Verdict(len(allocation.bundle(0)) >= len(instance.items) // 2 * 2)

@evenhand.hookimpl
def evenhand_notions():
    return [even]
"""
    plugin_file("even", source)
    command = (
        "hunt --agents 2 --items 5 --notion even --notion wef1 --time-limit 3600 -o f.evenhand"
    )
    assert "even alone is met by 1" in cli(*command.split()).stdout
    assert evenhand.load(tmp_path / "f.evenhand").values == ((0, 0), (1, 1))
    plugin_file("even", source.replace("// 2 * 2", "// 0"))
    assert "The instance: Goods" in cli(*command.split(), status=1).stderr
