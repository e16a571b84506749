import json
import os
import random
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest

import evenhand
import money_oracle as naive
from evenhand import Money
from evenhand.explaining import eyes_of
from evenhand.explaining.viewpoints import Envy
from evenhand_plugins.search.goals import Deadline
from evenhand_plugins.settling import pursuit
from evenhand_plugins.settling.ledger import Ledger
from evenhand_plugins.settling.settlements import Aim, settle

SEEDS = range(int(os.environ.get("EVENHAND_TEST_SEEDS", "60")))


@pytest.fixture(params=["enumeration", "solver", "local search and solver"])
def engine(request, monkeypatch):
    """Send small instances down the paths of large ones. Only enumeration takes huge sums."""
    if request.param != "enumeration":
        monkeypatch.setattr(
            pursuit, "is_enumerable", lambda ledger: not pursuit.suits_solver(ledger)
        )
    if request.param == "solver":
        monkeypatch.setattr(pursuit, "suits_local_search", lambda ledger: False)


def parts(result):
    return (
        result.instance,
        result.allocation.owners.tolist(),
        [*result.allocation.payments.values()],
    )


def solved(instance, name):
    result = evenhand.solve(instance, name, time_limit=60)
    assert result.optimal and not result.stopped and not result.broken_claims
    assert all(finding.proved for finding in result.findings)
    assert tuple(result.allocation.owners) in naive.legal_allocations(instance)
    return parts(result)


def test_auto_agrees_with_enumeration(engine):
    envious = 0
    for seed in SEEDS:
        instance = naive.random_instance(seed)
        (fair, every), found = naive.merits(instance), solved(instance, "auto")
        assert naive.merit(*found) == max(fair or every), seed
        assert (naive.greatest_envy(*found) == 0) is bool(fair), seed
        envious += not fair
    assert 5 < envious < len(SEEDS) - 5


def test_leximin_agrees_with_enumeration(engine):
    for seed in SEEDS:
        instance = naive.random_instance(seed)
        assert naive.merit(*solved(instance, "leximin")) == max(naive.merits(instance)[1]), seed


def test_least_payment_agrees_with_enumeration(engine):
    for seed in SEEDS:
        instance = naive.random_instance(seed)
        if fair := naive.merits(instance)[0]:
            found = solved(instance, "least-payment")
            assert naive.greatest_envy(*found) == 0
            assert naive.merit(*found)[2] == max(merit[2] for merit in fair), seed
        else:
            with pytest.raises(evenhand.NotApplicableError, match="settlement exists"):
                evenhand.solve(instance, "least-payment", time_limit=60)


def test_payments_for_fixed_bundles_among_more_people():
    for seed in SEEDS[:25]:
        instance = naive.random_instance(seed, agents=(4, 4), items=(3, 7), rules=False)
        ledger = Ledger(instance)
        owners = ledger.highest_bidders()
        corners = list(naive.corners(instance, owners))
        for aim in Aim:
            found = settle(ledger, owners, aim, Deadline(60))
            allowed = [payments for payments, fair in corners if fair or aim is Aim.ANY]
            place = 2 * (aim is Aim.LEAST_PAID)
            best = max((naive.merit(instance, owners, p)[place] for p in allowed), default=None)
            assert best == (found and naive.merit(instance, owners, found.payments)[place]), seed


def test_the_notions_and_each_persons_view_agree_with_the_definitions():
    answers = Counter()
    for seed in range(400):
        instance = naive.random_instance(seed, (1, 5), (0, 6), limits=False)
        source = random.Random(seed)
        owners = source.choice(naive.legal_allocations(instance))
        payments = [Fraction(source.randint(-9, 9), source.choice([1, 3])) for _ in instance.agents]
        payments[0] += naive.fund(instance, owners) - sum(payments)
        allocation = evenhand.allocate(instance, owners, payments=payments)
        people = range(len(payments))
        seen = max(eyes_of(instance, allocation, i).envy(j) for i in people for j in people)
        for level, (name, pick) in enumerate({"wef": None, "wefx": max, "wef1": min}.items()):
            verdict = evenhand.check(instance, allocation, name)
            amount = naive.greatest_envy(instance, owners, payments, pick)
            assert (0 if verdict.holds else verdict.witness.amount) == amount, (seed, name)
            assert verdict.holds is (seen <= Envy(level)) and verdict.factor is None
            answers[name, verdict.holds] += 1
        everything, whole = range(len(owners)), sum(instance.weights)
        short = max(
            (naive.worth(instance, i, everything) + instance.money.cash)
            * instance.weights[i]
            / whole
            - got
            for i, got in enumerate(naive.totals(instance, owners, payments))
        )
        verdict = evenhand.check(instance, allocation, "wprop")
        assert (0 if verdict.holds else verdict.witness.amount) == max(short, 0)
    assert len(answers) == 6 and min(answers.values()) > 20


def instance_of(case):
    money = Money(case["cash"], case.get("limits"), case.get("sale_prices"), "$")
    names = {"agents": case["agents"], "items": case["items"]}
    return getattr(evenhand, case["kind"])(case["values"], case["weights"], **names, money=money)


def test_the_reference_cases(shared):
    cases = json.loads((shared / "money-cases.json").read_text())
    for case in (case for case in cases["settlements"] if "one_each" not in case):
        result = evenhand.solve(instance_of(case))
        figures = (case["worst_off_per_share"], case["total"], f"-{case['paid_from_pockets']}")
        assert result.optimal and naive.merit(*parts(result)) == tuple(map(Fraction, figures))
        answer, allocation = case["one_answer"], result.allocation
        assert naive.greatest_envy(*parts(result)) == Fraction(answer["greatest_envy"])
        assert (allocation.bundles, allocation.sold) == (answer["bundles"], answer["sold"])
        assert {name: str(paid) for name, paid in allocation.payments.items()} == answer["payments"]
    for case in cases["knaster"]:
        result = evenhand.solve(evenhand.goods(case["values"], money=Money()), "sealed-bids")
        assert list(map(str, result.allocation.payments.values())) == case["payments"]


def inheritance(**terms):
    return evenhand.amend(
        evenhand.example("inheritance"), money=Money(120_000, currency="$", **terms)
    )


def advice(result):
    return [finding for finding in result.findings if finding.advice]


def test_envy_that_remains_is_a_sum_and_a_higher_limit_would_end_it():
    result = evenhand.solve(inheritance(limits={"Bo": 20_000, "Cy": 50_000}))
    verdict = evenhand.check(result.instance, result.allocation, "wef")
    assert verdict.text == "Cy envies Ann: Cy would need $8,250 more."
    assert advice(result)[0].text == "If Cy could pay $293,700, nobody would envy anyone."
    raised = evenhand.solve(inheritance(limits={"Bo": 20_000, "Cy": 293_700}))
    assert evenhand.check(raised.instance, raised.allocation, "wef").holds and not advice(raised)


def test_no_limit_is_blamed_for_envy_that_rules_cause():
    pinned = {"Item 1": "Agent 1"}
    result = evenhand.solve(evenhand.goods([[1], [9]], pinned=pinned, money=Money(limits=0)))
    assert not evenhand.check(result.instance, result.allocation, "wef").holds and not advice(
        result
    )


def test_a_sale_that_leaves_everyone_worse_off_comes_with_the_other_settlement():
    limits, prices = {"Ann": 200_000, "Bo": 0, "Cy": 0}, {"House": 385_000}
    result = evenhand.solve(inheritance(limits=limits, sale_prices=prices))
    offer, limit = advice(result)
    assert "If Cy could pay $293,700, House could be kept" in limit.text
    assert result.allocation.sold == ["House"] and "leaves everyone worse off" in offer.text
    assert "Ann $12,500, Bo $6,250 and Cy $6,250 more" in offer.text
    assert offer.alternative == evenhand.solve(result.instance, "leximin").allocation
    unable = advice(evenhand.solve(inheritance(limits=0, sale_prices=prices)))
    assert not any(finding.alternative for finding in unable)


@pytest.mark.parametrize("name", ["auto", "leximin", "least-payment", "sealed-bids"])
def test_steps_replay_sales_and_payments(name):
    result = evenhand.solve(inheritance(sale_prices={"Car": 15_000}), name, trace=True)
    trace = result.trace
    assert trace.allocation_after(len(trace.steps)) == result.allocation
    assert not any(trace.allocation_after(0).payments.values()) and not result.broken_claims
    assert sum(result.allocation.payments.values()) == 120_000 + 15_000 * len(
        result.allocation.sold
    )


def test_sealed_bids_declines_to_break_a_limit():
    with pytest.raises(evenhand.NotApplicableError, match=r"Cy pay \$.* limit of \$5"):
        evenhand.solve(inheritance(limits=5), "sealed-bids")


def large(limits):
    values = np.random.default_rng(0).integers(0, 100, (5, 60))
    values[:, 0] += 3000
    return evenhand.goods(values, [1, 2, 3, 1, 2], money=Money(500, limits, {"Item 1": 2500}))


@pytest.mark.parametrize("name", ["auto", "leximin"])
def test_no_time_still_gives_a_settlement_and_no_false_proof(name):
    result = evenhand.solve(large(10), name, time_limit=0)
    assert result.stopped and not result.optimal and min(result.allocation.payments.values()) >= -10


def test_a_large_estate_is_settled_without_the_solver(without_solver):
    result = evenhand.solve(large(10))
    assert evenhand.check(result.instance, result.allocation, "wef").holds
    assert any("OR-Tools" in finding.text for finding in result.findings)


def test_with_no_limits_the_best_is_proved_with_no_search():
    assert evenhand.solve(large(None), time_limit=0).optimal
