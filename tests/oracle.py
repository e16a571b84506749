"""The definitions, written naively and apart from the product, to test it against."""

import itertools
import math
import random
from fractions import Fraction

import evenhand


def worth(instance, agent, bundle):
    return sum((instance.values[agent][item] for item in bundle), Fraction(0))


def bundles_of(instance, owners):
    return [
        [item for item, owner in enumerate(owners) if owner == agent]
        for agent in range(len(instance.agents))
    ]


def _worst(instance, sides):
    if instance.kind == "goods":
        return min([Fraction(1)] + [left / right for left, right in sides if right])
    return max(
        [Fraction(1)] + [left / right if right else math.inf for left, right in sides if left]
    )


def _aside(instance, agent, bundle, pick):
    return pick([instance.values[agent][item] for item in bundle], default=0) if pick else 0


def _pairs(instance):
    return itertools.permutations(range(len(instance.agents)), 2)


def envy_factor(instance, owners, pick):
    bundles, w = bundles_of(instance, owners), instance.weights
    sides = []
    for i, j in _pairs(instance):
        own, other = worth(instance, i, bundles[i]), worth(instance, i, bundles[j])
        if instance.kind == "goods":
            other -= _aside(instance, i, bundles[j], pick)
        else:
            own -= _aside(instance, i, bundles[i], pick)
        sides.append((own / w[i], other / w[j]))
    return _worst(instance, sides)


def _xy_sides(instance, bundles, i, j, x, y):
    best = _aside(instance, i, bundles[j], max)
    return (
        (worth(instance, i, bundles[i]) + y * best) / instance.weights[i],
        (worth(instance, i, bundles[j]) - x * best) / instance.weights[j],
    )


def xy_factor(instance, owners, x=Fraction(1, 2), y=Fraction(1, 2)):
    bundles = bundles_of(instance, owners)
    return _worst(instance, [_xy_sides(instance, bundles, *p, x, y) for p in _pairs(instance)])


def weak_factor(instance, owners):
    bundles = bundles_of(instance, owners)
    return min(
        (
            max(_worst(instance, [_xy_sides(instance, bundles, *p, x, 1 - x)]) for x in (0, 1))
            for p in _pairs(instance)
        ),
        default=1,
    )


def share_factor(instance, owners, pick):
    everything, sides = range(len(instance.items)), []
    for i, bundle in enumerate(bundles_of(instance, owners)):
        own = worth(instance, i, bundle)
        if instance.kind == "goods":
            own += _aside(instance, i, [g for g in everything if g not in bundle], pick)
        else:
            own -= _aside(instance, i, bundle, pick)
        share = worth(instance, i, everything) * instance.weights[i] / sum(instance.weights)
        sides.append((own, share))
    return _worst(instance, sides)


def maximin_factor(instance, owners):
    worst, best = (min, max) if instance.kind == "goods" else (max, min)
    w, sides = instance.weights, []
    everything = itertools.product(range(len(w)), repeat=len(instance.items))
    partitions = [bundles_of(instance, partition) for partition in everything]
    for i, bundle in enumerate(bundles_of(instance, owners)):
        share = best(
            worst(worth(instance, i, part) * w[i] / w[j] for j, part in enumerate(parts))
            for parts in partitions
        )
        sides.append((worth(instance, i, bundle), share))
    return _worst(instance, sides)


FACTORS = {
    "wef": lambda instance, owners: envy_factor(instance, owners, None),
    "wefx": lambda instance, owners: envy_factor(instance, owners, min),
    "wef1": lambda instance, owners: envy_factor(instance, owners, max),
    "wef-xy": xy_factor,
    "wwef1": weak_factor,
    "wprop": lambda instance, owners: share_factor(instance, owners, None),
    "wpropx": lambda instance, owners: share_factor(instance, owners, min),
    "wprop1": lambda instance, owners: share_factor(instance, owners, max),
}


def grade(instance, owners, notion):
    """A factor turned so that more is fairer for both kinds."""
    factor = FACTORS[notion](instance, owners)
    return factor if instance.kind == "goods" else (0 if factor == math.inf else 1 / factor)


def legal_allocations(instance):
    options = [
        [
            position
            for position, agent in enumerate(instance.agents)
            if (agent, item) not in instance.forbidden and instance.pinned.get(item, agent) == agent
        ]
        for item in instance.items
    ]
    return list(itertools.product(*options))


def utilities(instance, owners):
    return [worth(instance, i, bundle) for i, bundle in enumerate(bundles_of(instance, owners))]


def dominates(instance, new, old):
    sign = 1 if instance.kind == "goods" else -1
    pairs = zip(utilities(instance, new), utilities(instance, old), strict=True)
    gains = [sign * (after - before) for after, before in pairs]
    return min(gains) >= 0 and max(gains) > 0


def is_pareto_optimal(instance, owners):
    return not any(dominates(instance, other, owners) for other in legal_allocations(instance))


def _parts(instance, owners):
    totals = [sum(row) for row in instance.values]
    return {i: u / totals[i] for i, u in enumerate(utilities(instance, owners)) if totals[i]}


def efficiency(instance, owners):
    """Nash welfare for goods and minus the burden for chores. The weights must be small."""
    parts = _parts(instance, owners)
    if instance.kind == "chores":
        return -sum(parts.values())
    powers = [part ** instance.scaled_weights[i] for i, part in parts.items() if part]
    return len(powers), math.prod(powers)


def leximin_key(instance, owners):
    sign = 1 if instance.kind == "goods" else -1
    return sorted(sign * part / instance.weights[i] for i, part in _parts(instance, owners).items())


VALUE_STYLES = {
    "ties": lambda r: r.randint(0, 2),
    "small": lambda r: r.choice([0, r.randint(0, 12), r.randint(0, 12)]),
    "fractions": lambda r: Fraction(r.randint(0, 9), r.randint(1, 6)),
    "cents": lambda r: Fraction(r.choice([0, 1, r.randint(1, 10**8), r.randint(1, 10**8)]), 100),
    "near 10^18": lambda r: r.randint(0, 2) * 10**18 + r.randint(0, 2),
    "huge": lambda r: r.randint(0, 3) * 10**40 + r.randint(0, 3),
}
SMALL_WEIGHTS = [1, 1, 2, 3, 5, 6, Fraction(1, 2)]
ANY_WEIGHTS = [*SMALL_WEIGHTS, Fraction(11, 25), 10**9]


def random_instance(seed, kind=None, agents=(1, 4), items=(0, 7), weights=ANY_WEIGHTS, rules=False):
    r = random.Random(seed)
    n, m, draw = r.randint(*agents), r.randint(*items), r.choice(list(VALUE_STYLES.values()))
    rows = [[draw(r) for _ in range(m)] for _ in range(n)]
    if r.random() < 0.15:
        rows = [rows[0]] * n
    elif r.random() < 0.1:
        rows[r.randrange(n)] = [0] * m
    shares = [r.choice(weights) for _ in range(n)] if r.random() < 0.85 else None
    forbidden, pinned = [], {}
    for item in range(1, m + 1) if rules else ():
        keeper, luck = r.randint(1, n), r.random()
        if luck < 0.2:
            pinned[f"Item {item}"] = f"Agent {keeper}"
        elif luck < 0.6:
            others = [agent for agent in range(1, n + 1) if agent != keeper and r.random() < 0.6]
            forbidden += [(f"Agent {agent}", f"Item {item}") for agent in others]
    make = getattr(evenhand, kind or r.choice(["goods", "chores"]))
    return make(rows, shares, forbidden=forbidden, pinned=pinned)


def random_owners(instance, seed, lowest=0):
    r = random.Random(seed)
    return [r.randint(lowest, len(instance.agents) - 1) for _ in instance.items]
