import itertools
import random
from fractions import Fraction

import pytest

import evenhand
import oracle
from evenhand import Verdict, Witness
from evenhand.extending.loading import registry
from evenhand.files.document import read_document
from evenhand.lab import conformance
from evenhand.lab.conformance import algorithms, check_plugin, notions
from evenhand.lab.conformance.sizes import Sizes

# Long enough that the count of cases, and never the clock, ends a search.
PATIENT = 3600


@pytest.fixture
def brief(monkeypatch):
    monkeypatch.setattr(algorithms, "_RUN_CASES", 25)
    monkeypatch.setattr(algorithms, "_CLAIM_CASES", 150)
    monkeypatch.setattr(notions, "_CASES", 40)


@pytest.mark.parametrize("name", [*registry().algorithms.entries, *registry().notions.entries])
def test_every_built_in_passes(name, brief):
    is_search = getattr(registry().algorithms.entries.get(name), "time_limit", None)
    is_slow = is_search or getattr(registry().notions.entries.get(name), "slow", False)
    report = check_plugin(
        name, time_limit=PATIENT, **({"agents": 3, "items": 6} if is_slow else {})
    )
    # Settlements cannot be listed, so the tests of the settlements see to this one's `optimal`.
    untested = [trial for trial in report.trials if not trial.tried]
    assert report.passed and len(untested) == (name == "least-payment"), report.lines()


@pytest.mark.parametrize("name", ["chore-round-robin", "envy-cycle"])
def test_a_false_claim_is_found_shrunk_and_saved(cli, tmp_path, name):
    done = cli("plugin", "check", name, "--claim", "wef1", "--time-limit", PATIENT, status=1)
    assert "FAILED    Tried claim: wef1" in done.stdout
    document = read_document((tmp_path / f"{name}-counterexample.evenhand").read_bytes())
    owners = evenhand.solve(document.instance, document.algorithm).allocation.owners
    assert oracle.FACTORS["wef1"](document.instance, owners) != 1
    assert document.instance.scaled.size <= 15
    assert [path.name for path in tmp_path.iterdir()] == [f"{name}-counterexample.evenhand"]


def deal(choose):
    def divide(run):
        for item in run.items:
            run.give(item, choose(run))

    return divide


_ticks = itertools.count()


@pytest.mark.parametrize(
    ("function", "details", "message"),
    [
        (deal(lambda run: next(_ticks) // 3 % 2), {}, "Two runs gave different|Recording the"),
        (deal(lambda run: int(run.recording)), {}, "Recording the steps changed"),
        (deal(lambda run: 1), {}, "Edge cases.*agents are 0 to 0"),
        (deal(lambda run: run.note(9, "?") or 0), {}, "line 9"),
        (deal(lambda run: 0), {"supports_rules": True}, "against the rules"),
        (deal(lambda run: 0), {"claims": ["wef1"]}, "Claim: wef1"),
        (deal(lambda run: 0), {"declines": lambda instance: "Never."}, "could not be tested"),
    ],
)
def test_a_faulty_algorithm_is_caught(brief, function, details, message):
    with pytest.raises(AssertionError, match=message):
        evenhand.assert_plugin_passes(evenhand.algorithm("faulty", **details)(function))


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda i, a: Verdict(True, Fraction(1, 2)), "must hold exactly at 1"),
        (lambda i, a: Verdict(False), "without a witness"),
        (lambda i, a: Verdict(False, witness=Witness("Nobody")), "not in the instance"),
        (lambda i, a: Verdict(False, 0, Witness(left=1, right=2)), "ratio 1/2"),
        (lambda i, a: Verdict(True) if a.bundle(0) else Verdict(False, None, Witness()), "turns"),
        (lambda i, a: Verdict(True, 1.0), "not exact"),
        (lambda i, a: True, "not an evenhand.Verdict"),
    ],
)
def test_a_faulty_notion_is_caught(brief, function, message):
    with pytest.raises(AssertionError, match=message):
        evenhand.assert_plugin_passes(evenhand.notion("faulty", kinds="goods")(function))


def picking_unless(is_faulty, **details):
    def divide(run, **parameters):
        if is_faulty(run):
            run.move(dict.fromkeys(run.items, 0))
        else:
            run.adopt(evenhand.solve(run.instance, "weighted-picking").allocation)

    return evenhand.algorithm("faulty", kinds="goods", **{"claims": ["wef1"]} | details)(divide)


def counterexample(plugin, **options):
    with pytest.raises(AssertionError) as caught:
        evenhand.assert_plugin_passes(plugin, time_limit=PATIENT, **options)
    return caught.value


def test_faults_at_other_seeds_and_sizes_are_found(brief):
    seed = [evenhand.Parameter("seed", 0)]
    unlucky = picking_unless(lambda run: run.parameters["seed"] % 4 > 1, parameters=seed)
    assert counterexample(unlucky).parameters["seed"] % 4 > 1
    evenhand.assert_plugin_passes(unlucky, parameters={"seed": 5})
    crowded = picking_unless(lambda run: len(run.agents) > 4)
    assert len(counterexample(crowded).instance.agents) == 5
    evenhand.assert_plugin_passes(crowded, agents=4)
    long = picking_unless(lambda run: len(run.items) > 34)
    assert len(counterexample(long, items=50).instance.items) >= 35


def test_brute_force_is_not_given_what_it_cannot_finish():
    sizes, source = Sizes(), random.Random(0)
    for _ in range(2000):
        agents, items = sizes.draw(source)
        assert agents**items < 10**6
        sizes.learn(agents, items, agents**items * 1e-6)


def test_a_false_optimal_is_caught_or_said_to_be_unchecked(brief):
    def boast(run):
        run.move(dict.fromkeys(run.items, 0))
        run.optimal = True

    def total(instance, allocation):
        return sum(instance.value(a, allocation.bundle(a)) for a in range(len(instance.agents)))

    error = counterexample(evenhand.algorithm("boast", optimal_for=total)(boast))
    assert "optimal, at 0" in str(error) and error.instance.values == ((0,), (1,))
    lines = check_plugin(evenhand.algorithm("boast")(boast)).lines()
    assert any(line.startswith("untested") and "run.optimal" in line for line in lines)


@pytest.mark.parametrize("name", ["first-has-one", "wef1"])
def test_a_notion_object_can_be_claimed(brief, name):
    own = evenhand.notion(name)(lambda i, a: Verdict(bool(a.bundle(0)) or not i.items))
    greedy, absent = deal(lambda run: 0), deal(lambda run: len(run.agents) - 1)
    evenhand.assert_plugin_passes(evenhand.algorithm("greedy", claims=own)(greedy), claims=[own])
    assert counterexample(evenhand.algorithm("a", claims=[evenhand.Claim(own)])(absent)).instance
    result = evenhand.solve(
        evenhand.goods([[1, 1]] * 2), evenhand.algorithm("a", claims=[own])(greedy)
    )
    assert result.claims[0].kept and "(WEF1): no" in str(result)
    with pytest.raises(evenhand.InputError, match="A claim needs"):
        evenhand.Claim(len)


def test_a_loop_is_stopped_with_its_instance(brief, monkeypatch):
    def is_faulty(run):
        while len(run.agents) == 3:
            pass

    monkeypatch.setattr(conformance, "_PATIENCE", 2)
    error = counterexample(picking_unless(is_faulty))
    assert len(error.instance.agents) == 3 and "took so long" in str(error)


@pytest.mark.parametrize(
    ("claim", "body", "told", "files"),
    [
        ("wef2", "pass", "Did you mean wef", 0),
        ("wef1", "__import__('os')._exit(9)", "ended suddenly", 1),
    ],
)
def test_only_an_instance_that_is_to_blame_is_saved(
    cli, plugin_file, tmp_path, claim, body, told, files
):
    plugin_file(
        "mine",
        f"import evenhand\n@evenhand.algorithm('mine', claims=['{claim}'])\ndef mine(run): {body}\n"
        "@evenhand.hookimpl\ndef evenhand_algorithms(): return [mine]",
    )
    assert told in cli("plugin", "check", "mine", status=1).stdout
    assert len(list(tmp_path.glob("*.evenhand"))) == files
