"""Local search on counts, within quotas. It works in floats, so callers test what it returns."""

from collections.abc import Sequence

import numpy as np

from evenhand import Instance
from evenhand_plugins.arithmetic import Array
from evenhand_plugins.features import sign_of
from evenhand_plugins.quotas.cycles import Cycles
from evenhand_plugins.quotas.excess import Excess
from evenhand_plugins.quotas.legality import (
    NOTHING,
    Legality,
    counts_of,
    offers,
    owners_of,
    padded,
    use_up_waste,
)
from evenhand_plugins.quotas.starts import best_bundle
from evenhand_plugins.search.goals import Clock, Goal
from evenhand_plugins.search.objective import Welfare
from evenhand_plugins.search.utilities import float_shares, float_values

_MOST_OWN, _MOST_OFFERS = 10, 4000
_CELLS_PER_STEP = 60_000
_CYCLES_PER_HOLDING = 8
_STEPS_WITHOUT_PROGRESS = 60
_REFUSALS = 150


class CountSearch:
    """The counterpart of LocalSearch. Work is counted in steps, so a seed takes the same path."""

    def __init__(self, instance: Instance, welfare: Welfare, clock: Clock, seed: int) -> None:
        self._instance, self._welfare, self._clock = instance, welfare, clock
        self._random = np.random.default_rng(seed)
        self._legality, self._values = Legality(instance), padded(float_values(instance))
        self._totals = np.maximum(self._values[:, :NOTHING] @ instance.copies, 0.5)
        self._shares = float_shares(instance)
        self._sign = sign_of(instance)
        may_stay = np.full(len(instance.items), instance.leftovers)
        self._cycles = Cycles(
            self._legality, self._values, self._gain, may_stay, clock, self._random
        )
        self.steps_taken = 0
        # Envy is per share, so it is larger among more people, and welfare must be priced to match.
        self.first_price = 100.0 * len(instance.agents)

    def _gain(self, agents: Array, before: Array, after: Array) -> Array:
        totals = self._totals[agents]
        return self._welfare.own_gain(agents, before / totals, after / totals)

    def _may_step(self) -> bool:
        self.steps_taken += 1
        return self._clock.time_left() > 0

    def _counts(self, owners: Array) -> Array:
        return padded(counts_of(self._instance, owners))

    def _excess(self, counts: Array, goals: Sequence[Goal]) -> Excess:
        return Excess(self._instance, self._values, self._shares, goals, counts)

    def _spare(self, counts: Array) -> Array:
        spare: Array = self._legality.limits.copies - counts[:, :NOTHING].sum(axis=0)
        return spare

    def _use_up_waste(self, counts: Array) -> Array:
        return np.unique(
            use_up_waste(self._legality, self._values, counts, self._spare(counts))
        ).astype(int)

    def climb(self, owners: Array, goals: Sequence[Goal]) -> Array:
        """Raise the welfare until no cycle of exchanges that keeps the goals helps."""
        counts, before = self._counts(owners), self._cycles.steps
        steps = _CYCLES_PER_HOLDING * (len(counts) + int(np.count_nonzero(counts)))
        if goals:
            excess = self._excess(counts, goals)

            def consent(agents: Array, bundles: Array) -> bool:
                if fair := excess.after(agents[None], bundles[None])[0] == 0:
                    excess.update(agents, bundles)
                return bool(fair)

            self._cycles.climb(counts, min(steps, _REFUSALS + steps // 16), consent)
        else:
            self._cycles.climb(counts, steps)
            self._rebundle(counts)
        self.steps_taken += 1 + (self._cycles.steps - before) // 2
        self._use_up_waste(counts)
        return owners_of(self._instance, counts)

    def _rebundle(self, counts: Array) -> None:
        """With clashes, one item may be worth giving up for two, which no cycle does."""
        limits, spare = self._legality.limits, self._spare(counts)
        if len(limits.members) == 1 or not spare.any():
            return
        for agent, bundle in enumerate(counts):
            if self._clock.time_left() <= 0:
                return
            better = best_bundle(self._instance, agent, bundle[:NOTHING] + spare)
            if (
                better is not None
                and self._values[agent] @ (better := np.append(better, 0))
                > self._values[agent] @ bundle
            ):
                spare += (bundle - better)[:NOTHING]
                bundle[:] = better

    def _exchanges(self, counts: Array, agent: int) -> tuple[Array, Array, Array]:
        """Legal exchanges: the partners, what each of the two gives and takes, and the gain.

        With leftovers, the agent may deal with the pool, or leave there what they give up.
        """
        legality, random = self._legality, self._random
        own = np.flatnonzero(counts[agent])
        own = np.append(random.permutation(own)[:_MOST_OWN], NOTHING)
        partners, wanted = offers(counts)
        others = np.flatnonzero(partners != agent)
        if len(others) > _MOST_OFFERS:
            others = random.choice(others, _MOST_OFFERS, replace=False)
        partners, wanted = partners[others], wanted[others]
        distinct, column = np.unique(wanted, return_inverse=True)
        mine = legality.exchanges(counts, np.full(len(own), agent), own, distinct)[:, column].T
        theirs = legality.exchanges(counts, partners, wanted, own)
        row, at = np.nonzero(mine & theirs)
        deals = [np.array([partners[row], own[at], wanted[row], wanted[row], own[at]])]
        if self._instance.leftovers:
            row, at = np.nonzero(mine[:, :-1] & theirs[:, -1:])
            deals.append(
                np.array([partners[row], own[at], wanted[row], wanted[row], 0 * at + NOTHING])
            )
            spare = np.append(np.flatnonzero(self._spare(counts)), NOTHING)
            at, row = np.nonzero(legality.exchanges(counts, np.full(len(own), agent), own, spare))
            deals.append(np.array([0 * at + agent, own[at], spare[row], own[at], spare[row]]))
        deal = np.hstack(deals)
        pairs = np.array([np.full(deal.shape[1], agent), deal[0]])
        given, taken = deal[1::2], deal[2::2]
        before = np.einsum("ij,ij->i", self._values, counts)[pairs]
        gains = self._gain(
            pairs, before, before - self._values[pairs, given] + self._values[pairs, taken]
        )
        return pairs.T, np.array([given.T, taken.T]), gains[0] + gains[1] * (pairs[0] != pairs[1])

    @staticmethod
    def _bundles(counts: Array, pairs: Array, deals: Array) -> Array:
        bundles: Array = counts[pairs]
        rows, sides = np.indices(pairs.shape)
        bundles[rows, sides, deals[0]] -= 1
        bundles[rows, sides, deals[1]] += 1
        bundles[..., NOTHING] = 0
        return bundles

    def repair(self, owners: Array, goals: Sequence[Goal], steps: int, price: float = 0) -> Array:
        """Lower the total excess envy with no waste, and return the allocation with the least."""
        counts = self._counts(owners)
        self._use_up_waste(counts)
        excess, rests_until = self._excess(counts, goals), np.zeros(counts.shape, np.int64)
        best, least, last_gain = counts.copy(), np.inf, 0
        for step in range(steps + 1):
            table = excess.table()
            if (total := table.sum()) < least:
                best, least, last_gain = counts.copy(), total, step
            complaints = np.flatnonzero(table)
            hopeless = (
                len(complaints) > steps or step - last_gain > _STEPS_WITHOUT_PROGRESS + steps // 8
            )
            if total == 0 or step == steps or hopeless or not self._may_step():
                break
            holder, viewer = divmod(int(self._random.choice(complaints)), len(table))
            self._ease(
                counts, excess, table, (holder, viewer), rests_until, step, price * 0.9**step
            )
            if self._instance.leftovers:
                excess.update(gainers := self._use_up_waste(counts), counts[gainers])
        return owners_of(self._instance, best)

    def _ease(
        self,
        counts: Array,
        excess: Excess,
        table: Array,
        complaint: tuple[int, int],
        rests_until: Array,
        step: int,
        price: float,
    ) -> None:
        """Make one exchange that eases a complaint, by the envied or the envious."""
        agent, viewer = complaint[self._random.integers(2)], complaint[1]
        pairs, deals, gains = self._exchanges(counts, agent)
        given, taken = deals[0, :, 0], deals[1, :, 0]
        rise = self._sign * (self._values[viewer, taken] - self._values[viewer, given])
        eases = rise > 0 if agent == viewer else rise < 0
        # Up to one item, even an exchange of equals can help.
        eases |= (rise == 0) & (self._random.random(len(rise)) < 0.1)
        fresh = (rests_until[pairs, deals[1]] <= step).all(axis=1)
        if not len(kept := np.flatnonzero(eases & fresh)):
            return
        gains = np.clip(gains, -10, 10)
        widest = 1 + np.count_nonzero(counts[agent])
        batch = int(np.clip(_CELLS_PER_STEP // (len(counts) * widest + counts.shape[1]), 16, 200))
        if len(kept) > batch:
            likely = kept[np.argsort(-gains[kept], kind="stable")[: batch - batch // 4]]
            kept = np.append(likely, self._random.choice(kept, batch // 4))
        pairs, deals = pairs[kept], deals[:, kept]
        bundles, partner = self._bundles(counts, pairs, deals), pairs[:, 1]
        involved = table.sum(axis=0) + table.sum(axis=1)
        between = table[agent, partner] + table[partner, agent]
        before = involved[agent] + (involved[partner] - between) * (partner != agent)
        change = excess.after(pairs, bundles) - before
        choice = (change - (price + 1e-9) * gains[kept]).argmin()
        if change[choice] < 0 or self._random.random() < 0.3:
            counts[pairs[choice]] = bundles[choice]
            excess.update(pairs[choice], bundles[choice])
            rests_until[pairs[choice], deals[0, choice]] = step + self._random.integers(2, 6)
            rests_until[:, NOTHING] = 0

    def shake(self, owners: Array) -> Array:
        """A few random exchanges that cost little welfare, to leave a local optimum."""
        counts = self._counts(owners)
        for agent in self._random.integers(len(counts), size=self._random.integers(2, 6)).tolist():
            pairs, deals, gains = self._exchanges(counts, agent)
            if len(gains) and self._may_step():
                choice = self._random.choice(np.argsort(-gains, kind="stable")[:6], 1)
                counts[pairs[choice]] = self._bundles(counts, pairs[choice], deals[:, choice])
        return owners_of(self._instance, counts)

    def price(self) -> float:
        return float(self.first_price * 10 ** self._random.uniform(-4, 0))
