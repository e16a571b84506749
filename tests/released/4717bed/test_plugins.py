import json

import pytest

import evenhand

VALUES = [[6, 3, 1], [1, 5, 4]]


def test_an_algorithm_runs_with_its_views_and_claims(plugin):
    turns = plugin("algorithms")["turns"]
    assert isinstance(turns, evenhand.Algorithm)
    result = evenhand.solve(evenhand.goods(VALUES), turns, trace=True, first=1, tone="warm")
    assert result.allocation.owners.tolist() == [0, 1, 1]
    assert [claim.kept for claim in result.claims] == [True]
    state = result.trace.state_after(1)
    assert state.variables == {"turn": "2"} and state.views["who"].marked == (1,)
    assert state.views.keys() == {"who", "pool", "order", "graph"}


def test_rules_reach_only_the_algorithms_that_support_them(plugin):
    ruled, names = evenhand.goods(VALUES, pinned={"Item 1": "Agent 2"}), plugin("algorithms")
    result = evenhand.solve(ruled, names["turns"])
    assert result.allocation.owners[0] == 1 and not result.claims
    with pytest.raises(evenhand.NotApplicableError):
        evenhand.solve(ruled, names["search"])
    assert evenhand.check(ruled, result.allocation, plugin("notions")["enough"]).holds


def test_an_algorithm_may_decline(plugin):
    with pytest.raises(evenhand.NotApplicableError, match="Too many people"):
        evenhand.solve(evenhand.goods([[1]] * 10), plugin("algorithms")["turns"])


def test_a_search_and_an_object(plugin):
    names, instance, told = plugin("algorithms"), evenhand.goods(VALUES), []
    result = evenhand.solve(instance, names["search"], progress=told.append)
    assert result.allocation.owners.tolist() == [0, 1, 1] and result.optimal
    assert told == ["Searching"] and [finding.proved for finding in result.findings] == [True]
    assert evenhand.solve(instance, names["Last"]()).allocation.owners.tolist() == [1, 1, 1]


def test_notions(plugin):
    names, instance = plugin("notions"), evenhand.chores(VALUES)
    assert isinstance(names["Complete"](), evenhand.Checker)
    assert evenhand.check(instance, [0, 1, 1], names["enough"], least=2).witness.agent == "Agent 1"
    assert evenhand.check(instance, [0, 1, 1], names["slow"], time_limit=0).holds is None
    assert evenhand.check(instance, [0, 1, 1], names["Complete"]()).holds


@pytest.mark.parametrize(
    ("file", "name"), [("algorithms", "turns"), ("algorithms", "search"), ("notions", "enough")]
)
def test_sound_plugins_still_pass_their_check(plugin, file, name):
    evenhand.assert_plugin_passes(plugin(file)[name], time_limit=0.5, seed=1)


def test_dropped_plugins_work_on_the_command_line(command, tmp_path):
    assert json.loads(command("plugins", "--json"))["failures"] == []
    checks = ("--check", "old-enough:least=1", "--check", "old-slow", "--check", "old-complete")
    options = ("-a", "old-turns", "-p", "first=1", *checks, "--json")
    solved = json.loads(command("solve", "t.csv", *options, "-o", "ours.old"))
    assert solved["bundles"] == {"Ann": ["Car"], "Bo": ["House"]}
    assert all(solved["verdicts"][request]["holds"] for request in checks[1::2])
    command("convert", "ours.old", "ours.evenhand")
    document = json.loads((tmp_path / "ours.evenhand").read_text())
    assert (document["version"], document["allocation"]) == (1, solved["bundles"])


def test_a_plugin_keeps_a_name_that_was_free(command, tmp_path):
    names = ["least-payment", "sealed-bids", "market", "fwef", "fwef1", "no-waste", "aps"]
    (tmp_path / "mine.py").write_text(
        "import evenhand\n"
        "@evenhand.hookimpl\n"
        "def evenhand_algorithms():\n"
        "    take = lambda run: run.move(dict.fromkeys(run.items, 0))\n"
        f"    return [evenhand.algorithm(name, title='Mine')(take) for name in {names[:3]}]\n"
        "@evenhand.hookimpl\n"
        "def evenhand_notions():\n"
        "    hold = lambda instance, allocation: evenhand.Verdict(True)\n"
        f"    return [evenhand.notion(name, title='Mine')(hold) for name in {names[3:]}]\n"
    )
    listed = json.loads(command("plugins", "--json", EVENHAND_PLUGIN_PATH="mine.py"))
    titles = {each["name"]: each["title"] for each in listed["algorithms"] + listed["notions"]}
    assert [titles[name] for name in names] == ["Mine"] * len(names)
