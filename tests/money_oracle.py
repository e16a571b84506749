"""Settlements, worked out naively: every allocation, and every corner of its payments."""

import functools
import itertools
import random
from fractions import Fraction

import evenhand
import oracle

SOLD = -2


def worth(instance, agent, bundle):
    return oracle.worth(instance, agent, bundle) * (1 if instance.kind == "goods" else -1)


def fund(instance, owners):
    sold = [item for item, owner in zip(instance.items, owners, strict=True) if owner == SOLD]
    return instance.money.cash + sum(instance.money.sale_prices[item] for item in sold)


def envy(instance, owners, payments, i, j, aside=None):
    bundles = [[g for g in b if g != aside] for b in oracle.bundles_of(instance, owners)]
    theirs = (worth(instance, i, bundles[j]) + payments[j]) / instance.weights[j]
    return instance.weights[i] * theirs - worth(instance, i, bundles[i]) - payments[i]


def greatest_envy(instance, owners, payments, pick=None):
    """`pick` is min for up to one item, and max for up to any."""
    bundles, goods, amounts = oracle.bundles_of(instance, owners), instance.kind == "goods", [0]
    for i, j in itertools.permutations(range(len(bundles)), 2):
        value = [worth(instance, i, [g]) for g in range(len(owners))]
        eligible = [g for g in bundles[j] if value[g] > 0 or (goods and value[g] == 0)]
        eligible += [g for g in bundles[i] if value[g] < 0 or (not goods and value[g] == 0)]
        asides = eligible if pick and eligible else [None]
        amounts.append((pick or max)(envy(instance, owners, payments, i, j, g) for g in asides))
    return max(amounts)


def totals(instance, owners, payments):
    bundles = oracle.bundles_of(instance, owners)
    return [worth(instance, i, bundle) + payments[i] for i, bundle in enumerate(bundles)]


def merit(instance, owners, payments):
    """The worst off per share, the total, and minus what is paid from pockets."""
    got = totals(instance, owners, payments)
    worst = min(total / weight for total, weight in zip(got, instance.weights, strict=True))
    return worst, sum(got), sum(min(payment, 0) for payment in payments)


def corners(instance, owners):
    """Payments within the limits, each with whether it is envy-free. Every optimum is among them.

    In levels per share, each line is "i is so much above j" or "i is at so much". A corner is a
    forest of such lines in which one tree is left free, to make the sum right.
    """
    people, w = range(len(instance.agents)), instance.weights
    bundles = oracle.bundles_of(instance, owners)
    seen = [[worth(instance, i, bundle) for bundle in bundles] for i in people]
    limits = {instance.agents.index(name): limit for name, limit in instance.money.limits.items()}
    gaps = [(i, j, (seen[i][j] - seen[j][j]) / w[j]) for i, j in itertools.permutations(people, 2)]
    lines = {*gaps, *((i, j, 0) for i, j in itertools.combinations(people, 2))}
    lines |= {
        (i, None, (seen[i][i] - paid) / w[i]) for i in people for paid in (0, limits.get(i, 0))
    }
    total, found = sum(seen[i][i] for i in people) + fund(instance, owners), set()
    for chosen in itertools.combinations(lines, len(people) - 1):
        place = {i: (i, 0) for i in (*people, None)}
        for i, j, gap in chosen:
            (a, x), (b, y) = place[i], place[j]
            if a == b:
                break
            old, new, shift = (b, a, x - gap - y) if a is None else (a, b, y + gap - x)
            place = {k: (new, z + shift) if r == old else (r, z) for k, (r, z) in place.items()}
        else:
            free = [i for i in people if place[i][0] is not None]
            level = (total - sum(w[i] * place[i][1] for i in people)) / sum(w[i] for i in free)
            found.add(tuple(place[i][1] + level * (i in free) for i in people))
    for levels in found:
        payments = [w[i] * levels[i] - seen[i][i] for i in people]
        if all(payments[i] >= -limit for i, limit in limits.items()):
            yield payments, all(levels[i] >= levels[j] + gap for i, j, gap in gaps)


def legal_allocations(instance):
    options = [
        [*(agent for agent in range(len(instance.agents)) if instance.allowed[agent, position])]
        + [SOLD] * (item in instance.money.sale_prices)
        for position, item in enumerate(instance.items)
    ]
    return list(itertools.product(*options))


@functools.cache
def merits(instance, legal=legal_allocations):
    """Those of every settlement at a corner: the envy-free ones, and all."""
    found = [
        (merit(instance, owners, payments), envy_free)
        for owners in legal(instance)
        for payments, envy_free in corners(instance, owners)
    ]
    return [each for each, envy_free in found if envy_free], [each for each, _ in found]


AMOUNTS = {
    "ties": lambda r: r.randint(0, 2),
    "small": lambda r: r.randint(0, 20),
    "loans": lambda r: r.randint(-8, 12),
    "cents": lambda r: Fraction(r.randint(-500, 9999), 100),
    "a house": lambda r: r.choice([r.randint(0, 9), r.randint(400, 430)]),
    "huge": lambda r: r.randint(-1, 3) * 10**30 + r.randint(0, 3),
}


def random_instance(seed, agents=(1, 3), items=(0, 4), rules=True, limits=True):
    r = random.Random(seed)
    n, m = max(r.randint(*agents), r.randint(*agents)), max(r.randint(*items), r.randint(*items))
    draw, kind = r.choice(list(AMOUNTS.values())), r.choice(["goods", "goods", "chores"])
    rows = [[draw(r) for _ in range(m)] for _ in range(n)]
    rows = [rows[0]] * n if r.random() < 0.2 else rows
    names, things = [f"Agent {i + 1}" for i in range(n)], [f"Item {g + 1}" for g in range(m)]
    ruled = rules and n > 1 and r.random() < 0.35
    pinned = {item: r.choice(names) for item in things if ruled and r.random() < 0.25}
    free = [item for item in things if item not in pinned]
    forbidden = [(r.choice(names), item) for item in free if ruled and r.random() < 0.5]
    part = r.choice([0, 0.5, 1, 1]) * limits
    for cash in (r.choice([0, draw(r), -draw(r)]), 0):
        money = evenhand.Money(
            cash,
            {name: r.choice([0, 0, abs(draw(r))]) for name in names if r.random() < part},
            {item: draw(r) for item in free if kind == "goods" and r.random() < 0.25},
        )
        weights = [r.choice(oracle.SMALL_WEIGHTS) for _ in names]
        try:
            make = getattr(evenhand, kind)
            return make(rows, weights, forbidden=forbidden, pinned=pinned, money=money)
        except evenhand.InputError:
            assert cash < 0
