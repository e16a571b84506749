import contextlib
import itertools
import json
import os
import random
import re
import runpy
from collections import Counter
from fractions import Fraction

import attrs
import numpy as np
import pytest

import evenhand
import money_oracle
import oracle
import quota_oracle as naive
from evenhand import InfeasibleError, Money, Quota
from evenhand.explaining import eyes_of
from evenhand.explaining.viewpoints import Envy
from evenhand.extending.loading import registry
from evenhand_plugins.quotas import enumeration
from evenhand_plugins.quotas.envy import best_sum
from evenhand_plugins.quotas.one_each import is_best_assignment
from evenhand_plugins.search import search
from evenhand_plugins.search.goals import Deadline
from evenhand_plugins.search.market import solve_market
from evenhand_plugins.settling import pursuit

SEEDS = int(os.environ.get("EVENHAND_TEST_SEEDS", "60"))
PICKING = {
    "goods": ["weighted-picking", "round-robin"],
    "chores": ["reverse-picking", "round-robin", "chore-round-robin"],
}


@pytest.fixture(params=["enumeration", "solver", "local search and solver"])
def engine(request, monkeypatch):
    """Send small instances down the paths that large ones take."""
    if request.param != "enumeration":
        monkeypatch.setattr(enumeration, "MOST_CELLS", 0)
        monkeypatch.setattr(search, "_FIRST_STEPS", 10)
        monkeypatch.setattr(
            pursuit, "is_enumerable", lambda ledger: not pursuit.suits_solver(ledger)
        )
    if request.param == "solver":
        monkeypatch.setattr(search, "suits_local_search", lambda instance: False)


def plain(function, instance, division, *more):
    return function(naive.spread(instance), naive.owners_of(instance, division), *more)


def assert_best(instance, name, key):
    result = evenhand.solve(instance, name, time_limit=60)
    assert result.optimal and not result.stopped and not result.broken_claims
    assert all(finding.proved for finding in result.findings)
    found, valid = naive.division_of(result.allocation), naive.divisions(instance)
    assert found in valid
    assert key(instance, found) == max(key(instance, division) for division in valid), (
        instance.values
    )


def test_quotas_are_refused_just_when_they_cannot_be_met():
    refusals = Counter()
    for seed in range(SEEDS * 25):
        raw, table, terms = naive.unchecked_instance(seed)
        try:
            counts = evenhand.some_division(evenhand.amend(table, **terms))
        except InfeasibleError as error:
            assert not naive.divisions(raw), seed
            refusals[" ".join(re.findall("[a-z]+", str(error).split(". ")[0])[-3:])] += 1
        else:
            assert tuple(map(tuple, counts.tolist())) in naive.divisions(raw), seed
    assert len(refusals) >= 7


def test_auto_is_fairest_then_most_efficient(engine):
    def key(instance, division):
        efficiency = plain(oracle.efficiency, instance, division)
        if instance.kind == "goods" and instance.features & {"quotas", "leftovers"}:
            up_to_one, whole = (
                naive.feasible_factor(instance, division, flag) for flag in (True, False)
            )
            return not naive.is_wasteful(instance, division), up_to_one, whole == 1, efficiency
        wef, wefx, wef1 = (
            plain(oracle.grade, instance, division, n) for n in ("wef", "wefx", "wef1")
        )
        return wef1, wefx if wef1 == 1 else 0, wef == 1, efficiency if wef1 else 0

    for instance in naive.instances(SEEDS):
        assert_best(instance, "auto", key)


def test_max_nash_and_leximin_agree_with_enumeration(engine):
    for instance in naive.instances(SEEDS):
        assert_best(instance, "leximin", lambda *both: plain(oracle.leximin_key, *both))
        if instance.kind == "goods":
            assert_best(instance, "max-nash", lambda *both: plain(oracle.efficiency, *both))


def test_pareto_agrees_with_enumeration(engine):
    for seed, instance in enumerate(naive.instances(SEEDS)):
        valid, table = naive.divisions(instance), naive.spread(instance)
        division = random.Random(seed).choice(valid)
        owners = naive.owners_of(instance, division)
        beaten = any(oracle.dominates(table, naive.owners_of(instance, d), owners) for d in valid)
        verdict = evenhand.check(instance, owners, "pareto", time_limit=60)
        assert verdict.holds is not beaten
        if beaten:
            assert naive.division_of(verdict.witness.allocation) in valid
            assert oracle.dominates(table, verdict.witness.allocation.owners.tolist(), owners)


def test_notions_and_each_persons_view_agree_with_the_definitions():
    answers = Counter()
    for seed, instance in enumerate(naive.instances(SEEDS * 6, agents=(1, 3))):
        source = random.Random(seed)
        division = source.choice(naive.divisions(instance))
        is_valid = seed % 3
        if not is_valid:
            owners = [source.randrange(len(instance.agents)) for _ in instance.item_of]
            division = naive.division_of(evenhand.allocate(instance, owners))
        allocation = evenhand.allocate(instance, naive.as_counts(instance, division))
        assert bool(evenhand.broken_terms(instance, allocation)) is (
            division not in naive.divisions(instance)
        )
        for name, factor in oracle.FACTORS.items():
            if instance.kind == "goods" or name not in ("wef-xy", "wwef1"):
                assert evenhand.check(instance, allocation, name).factor == plain(
                    factor, instance, division
                )
        if instance.kind == "chores":
            continue
        people = range(len(division))
        seen = max(eyes_of(instance, allocation, i).envy(j) for i in people for j in people)
        for name, up_to_one, most in (("fwef", False, Envy.NONE), ("fwef1", True, Envy.ONE_ITEM)):
            verdict = evenhand.check(instance, allocation, name)
            assert verdict.factor == naive.feasible_factor(instance, division, up_to_one), seed
            assert verdict.holds is (seen <= most) or not instance.features & {
                "quotas",
                "leftovers",
            }
            answers[name, verdict.holds] += 1
        if is_valid:
            holds = evenhand.check(instance, allocation, "no-waste").holds
            assert holds is not naive.is_wasteful(instance, division), seed
            answers["no-waste", holds] += 1
    assert len(answers) == 6 and min(answers.values()) > 10


def test_an_item_is_set_aside_before_the_bundle_is_trimmed():
    instance = evenhand.goods([[1, 5, 5], [1, 1, 1]], quotas=[Quota(agents=["Agent 1"], most=1)])
    assert evenhand.check(instance, [0, 1, 1], "fwef1").factor == Fraction(1, 5)


def test_a_cap_can_put_fwef1_out_of_reach():
    result = evenhand.solve(evenhand.goods([[1] * 4] * 2, [1, 3], quotas=[Quota(most=2)]))
    assert result.optimal and evenhand.check(
        result.instance, result.allocation, "fwef1"
    ).factor == Fraction(2, 3)


def test_picking_takes_each_favourite_that_is_no_dead_end():
    for instance in naive.instances(SEEDS * 4):
        valid, sign = naive.divisions(instance), 1 if instance.kind == "goods" else -1
        for name in PICKING[instance.kind]:
            trace = evenhand.solve(instance, name, trace=True).trace
            assert naive.division_of(trace.allocation_after(len(trace.steps))) in valid
            for count, step in enumerate(trace.steps):
                for copy, agent in step.moves if step.line else ():
                    held = trace.allocation_after(count).counts
                    ahead = [d for d in valid if (np.array(d) >= held).all()]
                    able = {g for d in ahead for g, c in enumerate(d[agent]) if c > held[agent, g]}
                    values = sign * instance.scaled[agent]
                    assert values[instance.item_of[copy]] == max(values[item] for item in able)


def test_plain_copies_work_with_every_algorithm_and_notion(root):
    old = runpy.run_path(str(root / "tests/released/4717bed/plugins/algorithms.py"))
    chairs = evenhand.goods(
        {"Ann": {"Chair": 3, "Chair (1)": 9}, "Bo": {"Chair": 4}}, copies={"Chair": 6}
    )
    names = [name for name, each in registry().algorithms.entries.items() if "goods" in each.kinds]
    for algorithm in (*names, old["turns"], old["search"], old["Last"]()):
        instance = (
            evenhand.amend(chairs, money=Money())
            if algorithm in ("least-payment", "sealed-bids")
            else chairs
        )
        result = evenhand.solve(instance, algorithm, trace=True)
        assert Counter(itertools.chain(*result.allocation.bundles.values())) == {
            "Chair": 6,
            "Chair (1)": 1,
        }
        assert result.trace.allocation_after(len(result.trace.steps)) == result.allocation
        assert not result.broken_claims
    hoarded = {"Ann": ["Chair"] * 6 + ["Chair (1)"]}
    for name in registry().notions.entries:
        verdict = evenhand.check(chairs, hoarded, name)
        assert verdict.holds or verdict.witness.item in (None, *chairs.items)


@pytest.mark.parametrize("terms", [{}, {"quotas": [Quota(most=400_000)], "leftovers": True}])
def test_a_million_copies_are_never_laid_out(terms):
    shares = evenhand.goods([[3, 1], [2, 2], [1, 3]], [1, 2, 2], copies=[1_000_000, 7], **terms)
    result = evenhand.solve(shares, time_limit=0.5)
    assert result.allocation.counts[:, 0].sum() == 1_000_000 and not result.broken_claims
    assert all(function.__name__ != "laid_out" for function in shares.kept)


def money_instances():
    for seed in itertools.count():
        source = random.Random(seed)
        instance = money_oracle.random_instance(seed, (2, 3), (1, 2), rules=False)
        terms = naive.random_terms(source, instance) | {
            "copies": [source.choice([1, 1, 2]) for _ in instance.items]
        }
        with contextlib.suppress(evenhand.InputError):
            yield evenhand.amend(instance, **terms)


def sound_allocations(separate):
    places = range(money_oracle.SOLD, len(separate.agents))
    for owners in itertools.product(places, repeat=len(separate.items)):
        division = [tuple(int(o == agent) for o in owners) for agent in range(len(separate.agents))]
        sold = [item for item, owner in enumerate(owners) if owner == money_oracle.SOLD]
        if (
            all(separate.items[item] in separate.money.sale_prices for item in sold)
            and (separate.leftovers or -1 not in owners)
            and all(naive.fits(separate, agent, bundle) for agent, bundle in enumerate(division))
            and not naive.is_wasteful(separate, division, sold)
        ):
            yield owners


def test_money_with_quotas_agrees_with_enumeration(engine):
    for instance in itertools.islice(money_instances(), SEEDS):
        separate = evenhand.laid_out(instance)
        fair, every = money_oracle.merits(separate, sound_allocations)
        if not every:
            with pytest.raises(InfeasibleError):
                evenhand.solve(instance, time_limit=60)
            continue
        result = evenhand.solve(instance, time_limit=60)
        found = separate, result.allocation.owners.tolist(), [*result.allocation.payments.values()]
        assert result.optimal and not result.broken_claims
        assert money_oracle.merit(*found) == max(fair or every)


def test_the_rent_case(shared):
    (case,) = (
        c
        for c in json.loads((shared / "money-cases.json").read_text())["settlements"]
        if "one_each" in c
    )
    terms = {"money": Money(case["cash"]), "quotas": [Quota(least=1, most=1)]}
    result = evenhand.solve(
        evenhand.goods(case["values"], agents=case["agents"], items=case["items"], **terms)
    )
    assert result.optimal and result.allocation.bundles == case["one_answer"]["bundles"]
    assert {k: str(v) for k, v in result.allocation.payments.items()} == case["one_answer"][
        "payments"
    ]


def rent(values, weights=None, rent=1000):
    instance = evenhand.goods(values, weights, money=Money(-rent), quotas=[Quota(least=1, most=1)])
    result = evenhand.solve(instance)
    return result, " ".join(finding.text for finding in result.findings if finding.advice)


def test_rent_says_when_a_price_is_negative_or_shares_rule_prices_out():
    assert "Agent 2 is paid 200 to take Item 2" in rent([[1500, 0], [1400, 100]])[1]
    assert "unequal shares leave no envy-free prices" in rent([[900, 700], [100, 100]], [3, 1])[1]


def test_a_large_house_share_has_no_envy():
    result, _ = rent(np.random.default_rng(0).integers(400, 900, (12, 12)), rent=7000)
    assert evenhand.check(result.instance, result.allocation, "wef").holds


def test_crossing_quotas_on_a_large_rota():
    shifts = [f"Shift {number}" for number in range(42)]
    rests = [Quota(most=1, items=shifts[start : start + 3]) for start in range(40)]
    costs = np.random.default_rng(0).integers(1, 9, (9, 42))
    rota = evenhand.chores(costs, items=shifts, copies=2, quotas=[Quota(least=8, most=11), *rests])
    for name in ("auto", *PICKING["chores"]):
        assert not evenhand.broken_terms(
            rota, evenhand.solve(rota, name, time_limit=0.3).allocation
        )


@pytest.mark.parametrize("students", [400, 401, 1001])
def test_no_threshold_leaves_students_with_nothing(students):
    source = np.random.default_rng(0)
    values = np.zeros((students, students), np.int64)
    for student, own in enumerate(source.permutation(students)):
        values[student, source.choice(students, 4)] = [5, 4, 3, 2]
        values[student, own] = max(1, values[student, own])
    allocation = evenhand.solve(evenhand.goods(values), "max-nash").allocation
    assert (values[allocation.owners, np.arange(students)] > 0).all() and len(
        set(allocation.owners)
    ) == students


def test_the_market_bound_is_never_exceeded():
    for instance in naive.instances(SEEDS, kind="goods", quotas=False):
        if (market := solve_market(instance, Deadline(60))) is None:
            continue
        shares = np.array([float(w) for w in instance.weights]) * [
            bool((row * allowed).any())
            for row, allowed in zip(instance.scaled, instance.allowed, strict=True)
        ]

        def welfare(division, instance=instance, shares=shares):
            own = [float(naive.worth(instance, i, bundle)) for i, bundle in enumerate(division)]
            return np.prod(np.power(own, shares / shares.sum()))

        best = max(map(welfare, naive.divisions(instance)))
        for division in naive.divisions(instance)[::7]:
            shortfall = market.shortfall(naive.as_counts(instance, division))
            assert welfare(division) >= best * (1 - shortfall - 1e-12)


def test_with_no_limit_given_a_search_ends_by_itself_and_repeats():
    instance = evenhand.goods(np.random.default_rng(0).integers(0, 100, (12, 90)), range(1, 13))
    patient = attrs.evolve(registry().algorithms.get("auto"), time_limit=600)
    first, second = (evenhand.solve(instance, patient) for _ in "ab")
    assert not first.stopped and first.allocation == second.allocation
    assert "of the best possible" in first.findings[-1].text and first.findings[-1].proved
    assert evenhand.solve(instance, time_limit=first.seconds + 0.2).stopped


@pytest.mark.filterwarnings("ignore::evenhand.EvenhandWarning")
def test_ariels_students_each_get_their_best_bundle(shared):
    result = evenhand.solve(evenhand.load(shared / "data" / "ariel-courses.json"))
    assert (result.instance.scaled * result.allocation.counts).sum() == 21_942 and result.optimal


def test_the_proof_for_one_item_each_is_sound_and_finds_the_best():
    answers = Counter()
    for seed in range(SEEDS * 2):
        source = np.random.default_rng(seed)
        values, weights = source.integers(0, 5, (3, 3)), source.integers(1, 4, 3)
        terms = {"pinned": {"Item 1": "Agent 2"}} if seed % 3 == 0 else {}
        terms |= {"copies": source.integers(1, 3, 3), "quotas": [Quota(most=1)], "leftovers": True}
        instance = evenhand.goods(values, weights, **terms)
        welfare = {d: plain(oracle.efficiency, instance, d) for d in naive.divisions(instance)}
        for division, reached in welfare.items():
            served = all(naive.worth(instance, i, bundle) for i, bundle in enumerate(division))
            proved = is_best_assignment(instance, naive.owners_of(instance, division))
            assert proved is (served and reached == max(welfare.values())), seed
            answers[proved] += 1
    assert answers[True] > SEEDS


@pytest.mark.parametrize("skip", [0, 1])
@pytest.mark.parametrize("most_copies", [1, 3])
@pytest.mark.parametrize("unit", [1, 0.5, 10**30])
def test_the_best_few_copies_are_summed_as_by_listing_them(skip, most_copies, unit):
    dice = np.random.default_rng(skip + most_copies)
    values = np.array([[unit * v for v in row] for row in dice.integers(0, 4, (200, 5)).tolist()])
    counts, caps = dice.integers(0, most_copies + 1, (200, 5)), dice.integers(0, 7, 200)
    listed = (sorted(np.repeat(*pair), reverse=True) for pair in zip(values, counts, strict=True))
    expected = [sum(row[skip : skip + cap]) for row, cap in zip(listed, caps, strict=True)]
    assert best_sum(values, counts, caps, skip).tolist() == expected
