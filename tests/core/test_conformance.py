import itertools
from fractions import Fraction

import pytest

import evenhand
import oracle
from evenhand import Verdict, Witness
from evenhand.extending.loading import registry
from evenhand.files.document import read_document
from evenhand.lab.conformance import algorithms, check_plugin, notions

# Long enough that the count of cases, and never the clock, ends a search.
PATIENT = 3600


@pytest.fixture
def brief(monkeypatch):
    monkeypatch.setattr(algorithms, "_RUN_CASES", 25)
    monkeypatch.setattr(algorithms, "_CLAIM_CASES", 150)
    monkeypatch.setattr(notions, "_CASES", 40)


@pytest.mark.parametrize("name", [*registry().algorithms.entries, *registry().notions.entries])
def test_every_built_in_passes(name, brief):
    report = check_plugin(name, time_limit=PATIENT)
    assert report.passed and all(trial.tried for trial in report.trials), report.lines()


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
