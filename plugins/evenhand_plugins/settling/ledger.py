"""An instance with money, as whole numbers in one unit."""

import math
from fractions import Fraction
from functools import cached_property

import numpy as np

from evenhand import Instance, bounds, laid_out
from evenhand_plugins.arithmetic import Array
from evenhand_plugins.features import has_limits, sign_of
from evenhand_plugins.quotas.legality import (
    Legality,
    counts_of,
    first_waste,
    owners_of,
    padded,
    signed_values,
    spare_copies,
    use_up_waste,
)

POOL, SOLD = -1, -2


class Ledger:
    """`bids[owner, item]` is what an item adds to the total. Its last two rows are SOLD and POOL.

    `options[owner, item]` says where an item may go. Chores have negative bids, and each copy is
    an item of its own.
    """

    def __init__(self, instance: Instance) -> None:
        self.original, instance = instance, laid_out(instance)
        assert instance.money is not None
        self.instance, self.money = instance, instance.money
        self.agents, self.items = len(instance.agents), len(instance.items)
        self.weights = instance.scaled_weights
        self.whole, self.common = sum(self.weights), math.lcm(*self.weights)
        prices, limits = self.money.sale_prices, self.money.limits
        amounts = [self.money.cash, *prices.values(), *limits.values()]
        self.unit = math.lcm(instance.scale, *(amount.denominator for amount in amounts))
        self.cash = int(self.money.cash * self.unit)
        self.limits = {
            agent: int(limits[name] * self.unit)
            for agent, name in enumerate(instance.agents)
            if name in limits
        }
        stretch = self.unit // instance.scale
        # No bundle, payment or limit is larger than this.
        self.size: int = stretch * (1 + sum(abs(instance.scaled).max(axis=0).tolist()))
        self.size += int(sum(map(abs, amounts)) * self.unit)
        self.fits_int64 = 16 * self.agents * self.size * self.common * self.whole**2 < 2**62
        self.bids = np.zeros(
            (self.agents + 2, self.items), np.int64 if self.size < 2**60 else object
        )
        self.bids[:SOLD] = instance.scaled
        self.bids *= sign_of(instance) * stretch
        self.options = np.zeros(self.bids.shape, dtype=bool)
        self.options[:SOLD] = instance.allowed
        self.options[POOL] = instance.leftovers
        self.options[POOL, [item for _, item in bounds(instance).pins]] = False
        for item, name in enumerate(instance.items if prices else ()):
            if name in prices:
                self.bids[SOLD, item] = int(prices[name] * self.unit)
                self.options[SOLD, item] = True
        self.owner_of_row = np.append(np.arange(self.agents), [SOLD, POOL])

    @cached_property
    def top_bids(self) -> Array:
        tops: Array = np.where(self.options, self.bids, -self.size).max(axis=0)
        return tops

    @cached_property
    def top_options(self) -> Array:
        """The options that keep the total at its greatest."""
        options: Array = self.options & (self.bids == self.top_bids)
        return options

    @cached_property
    def greatest_total(self) -> Fraction:
        return Fraction(int(self.top_bids.sum()) + self.cash, self.unit)

    def keeps_quotas(self, loads: Array, agents: Array | slice = slice(None)) -> Array:
        """`loads[..., agent, set]` against the quotas, for each agent."""
        limits = bounds(self.instance)
        within = (loads >= limits.least[agents]) & (loads <= limits.most[agents])
        return np.asarray(within.all(axis=-1))

    def is_sound(self, owners: Array) -> bool:
        """Whether the quotas are kept, and nothing is left over that someone could use."""
        if not has_limits(self.instance):
            return True
        loads = bounds(self.instance).loads(counts_of(self.instance, owners))
        return bool(self.keeps_quotas(loads).all()) and first_waste(self.instance, owners) is None

    def without_waste(self, owners: Array) -> Array:
        if not self.instance.leftovers:
            return owners
        counts = padded(counts_of(self.instance, owners))
        spare = spare_copies(self.instance, owners)
        use_up_waste(Legality(self.instance), signed_values(self.instance), counts, spare)
        return np.where(owners == SOLD, SOLD, owners_of(self.instance, counts))

    def held(self, owners: Array) -> Array:
        """What each row of `bids` holds, by its own bids."""
        sums = np.zeros(len(self.bids), self.bids.dtype)
        np.add.at(sums, owners, self.bids[owners, np.arange(self.items)])
        return sums

    def seen(self, owners: Array) -> Array:
        """`[viewer, holder]`: what each agent would bid for each agent's bundle."""
        seen = np.zeros((len(self.bids), self.agents), self.bids.dtype)
        np.add.at(seen, owners, self.bids[:SOLD].T)
        return seen[:SOLD].T

    def highest_bidders(self) -> Array:
        """Each item with its highest bidder. A tie goes to whoever has most room for it."""
        owners: Array = self.owner_of_row[self.top_options.argmax(axis=0)]
        tied = np.flatnonzero(self.top_options[:SOLD].sum(axis=0) > 1)
        owners[tied] = POOL
        total = int(self.top_bids.sum()) + self.cash
        own = self.held(owners)[:SOLD].tolist()
        room = [total * w - mine * self.whole for w, mine in zip(self.weights, own, strict=True)]
        for item in tied[np.argsort(-abs(self.top_bids[tied]), kind="stable")].tolist():
            bid = int(self.top_bids[item])
            bidders = np.flatnonzero(self.top_options[:SOLD, item]).tolist()
            owners[item] = agent = (max if bid >= 0 else min)(bidders, key=room.__getitem__)
            room[agent] -= bid * self.whole
        return owners

    def least_pockets_at_the_top(self) -> Fraction:
        """A bound on what pockets pay, where the total is greatest and shared by weight."""
        sure = self.top_options & ((self.top_options.sum(axis=0) == 1) | (self.bids < 0))
        least = np.where(sure, self.bids, 0)[:SOLD].sum(axis=1).tolist()
        over = (
            Fraction(own, self.unit) - self.greatest_total * weight / self.whole
            for own, weight in zip(least, self.weights, strict=True)
        )
        return sum((amount for amount in over if amount > 0), Fraction(0))
