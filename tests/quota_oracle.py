"""Copies and quotas, worked out naively. A division is a tuple of counts for each agent."""

import functools
import itertools
import random
from fractions import Fraction

import attrs
import numpy as np

import evenhand
import oracle
from evenhand import Quota


def worth(instance, agent, counts):
    return sum((v * c for v, c in zip(instance.values[agent], counts, strict=True)), Fraction(0))


def fits(instance, agent, counts, maximums_only=False):
    name, held = instance.agents[agent], dict(zip(instance.items, counts, strict=True))
    if any(held[item] for who, item in instance.forbidden if who == name):
        return False
    if instance.one_copy_each and max(counts, default=0) > 1:
        return False
    for quota in instance.quotas:
        if quota.agents is None or name in quota.agents:
            load = sum(held[item] for item in quota.items or instance.items)
            if (quota.most is not None and load > quota.most) or (
                load < quota.least and not maximums_only
            ):
                return False
    return maximums_only or all(held[item] for item, who in instance.pinned.items() if who == name)


def parts(counts):
    return itertools.product(*(range(count + 1) for count in counts))


@functools.cache
def divisions(instance):
    people = range(len(instance.agents))
    options = [[part for part in parts(instance.copies) if fits(instance, i, part)] for i in people]
    found = [((), instance.copies)]
    for bundles in options:
        found = [
            ((*so_far, bundle), rest)
            for so_far, left in found
            for bundle in bundles
            if min(rest := tuple(a - b for a, b in zip(left, bundle, strict=True)), default=0) >= 0
        ]
    return [division for division, left in found if instance.leftovers or not any(left)]


def changed(counts, item, by):
    return tuple(count + by * (place == item) for place, count in enumerate(counts))


@functools.cache
def coveted(instance, agent, counts, up_to_one):
    if up_to_one and any(counts):
        rests = (changed(counts, item, -1) for item, count in enumerate(counts) if count)
        return min(coveted(instance, agent, rest, False) for rest in rests)
    return max(worth(instance, agent, p) for p in parts(counts) if fits(instance, agent, p, True))


def feasible_factor(instance, division, up_to_one):
    w, factors = instance.weights, [Fraction(1)]
    for i, j in itertools.permutations(range(len(w)), 2):
        if theirs := coveted(instance, i, division[j], up_to_one):
            factors.append(worth(instance, i, division[i]) / w[i] / (theirs / w[j]))
    return min(factors)


def is_wasteful(instance, division, sold=()):
    for item, copies in enumerate(instance.copies):
        if sum(bundle[item] for bundle in division) + list(sold).count(item) < copies:
            for agent, bundle in enumerate(division):
                more = changed(bundle, item, 1)
                for new in (
                    more,
                    *(changed(more, g, -1) for g, count in enumerate(bundle) if count),
                ):
                    if fits(instance, agent, new) and worth(instance, agent, new) > worth(
                        instance, agent, bundle
                    ):
                        return True
    return False


@functools.cache
def spread(instance):
    """The table with a column for each copy and no terms, for the plain definitions."""
    rows = [
        [v for v, c in zip(row, instance.copies, strict=True) for _ in range(c)]
        for row in instance.values
    ]
    return getattr(evenhand, instance.kind)(rows, instance.weights)


def owners_of(instance, division):
    owners = []
    for item, copies in enumerate(instance.copies):
        held = [agent for agent, bundle in enumerate(division) for _ in range(bundle[item])]
        owners += held + [-1] * (copies - len(held))
    return owners


def division_of(allocation):
    return tuple(map(tuple, allocation.counts.tolist()))


def as_counts(instance, division):
    return np.array(division, dtype=np.int64).reshape(len(instance.agents), len(instance.items))


def random_terms(source, instance, quotas=True):
    def some(names):
        return (
            source.sample(names, source.randint(1, len(names))) if source.random() < 0.5 else None
        )

    listed = []
    for _ in range(source.choice([0, 1, 1, 2, 3, 4]) * quotas):
        least = source.choice([0, 0, 0, 1, 1, 2])
        most = source.choice([None, least, least + 1, least + 1, least + 2])
        listed.append(
            Quota(least=least, most=most, agents=some(instance.agents), items=some(instance.items))
        )
    return {
        "copies": [source.choice([1, 1, 2, 3]) for _ in instance.items],
        "quotas": listed,
        "one_copy_each": quotas and source.random() < 0.3,
        "leftovers": quotas and instance.kind == "goods" and source.random() < 0.5,
    }


def unchecked_instance(seed, kind=None, quotas=True, agents=(2, 3), items=(1, 4)):
    """An instance whose quotas may be beyond meeting, and its table and terms."""
    table = oracle.random_instance(seed, kind, agents, items, oracle.SMALL_WEIGHTS, seed % 3 == 0)
    terms = random_terms(random.Random(f"terms {seed}"), table, quotas)
    fields = {**terms, "stock": tuple(terms["copies"]), "quotas": tuple(terms["quotas"])}
    del fields["copies"]
    return attrs.evolve(table, **fields), table, terms


def instances(count, **options):
    """So many that can be divided."""
    drawn = (unchecked_instance(seed, **options) for seed in itertools.count())
    able = (evenhand.amend(table, **terms) for raw, table, terms in drawn if divisions(raw))
    return itertools.islice(able, count)
