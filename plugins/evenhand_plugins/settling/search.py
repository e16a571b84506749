"""A search for a settlement: pursuits taking turns, with the run kept at the best of them."""

from collections.abc import Callable, Sequence
from fractions import Fraction

from evenhand import Run, TableView
from evenhand_plugins.search.effort import Rounds
from evenhand_plugins.settling.ledger import Ledger
from evenhand_plugins.settling.pursuit import Means, Pursuit
from evenhand_plugins.settling.settlements import Aim, Settlement
from evenhand_plugins.settling.starts import most_sold

_FIRST_STEPS = 40
_PATIENCE = 3
# A gain in the worst off of less than this part of everything is not worth waiting for.
_WORTHWHILE = Fraction(1, 10_000)


class Search:
    """`lines` gives each aim's line of pseudocode. The run holds the first aim that is met."""

    def __init__(self, run: Run, seed: int, lines: dict[Aim, int]) -> None:
        self.run, self._lines = run, lines
        self.ledger = Ledger(run.instance)
        self.means = Means(self.ledger, run, seed)
        self.pursuits = {aim: Pursuit(self.means, aim) for aim in lines}
        self._shown: Settlement | None = None
        for pursuit in self.pursuits.values():
            pursuit.consider(self.means.start)
        text = "The items go where they are valued most, with the best payments for that."
        if self.best is None and Aim.ANY in lines:
            self.pursuits[Aim.ANY].consider(most_sold(self.ledger, self.means.start))
            text = "The debt cannot be met unless things are sold."
        self._show(1, text)

    @property
    def best(self) -> Settlement | None:
        return next((each.best for each in self.pursuits.values() if each.best), None)

    def _show(self, line: int, text: str) -> None:
        best, run, shown = self.best, self.run, self.ledger.money.format
        if best is None or best is self._shown:
            return
        self._shown = best
        if run.recording:
            rows = [
                (name, shown(total - paid), shown(paid), shown(total))
                for name, paid, total in zip(
                    run.instance.agents, best.payments, best.totals, strict=True
                )
            ]
            columns = ("Person", "Items", "Cash", "Total")
            run.show(accounts=TableView("The best so far, by their own values", columns, rows))
        run.adopt(best.allocation(self.ledger), line, text)

    def pursue(self, wanted: Callable[[int], Sequence[Pursuit]]) -> None:
        """Work in rounds on whichever pursuits are `wanted` in each, until none is."""
        rounds = Rounds(self.run, _PATIENCE)
        for number in rounds:
            for pursuit in self.pursuits.values():
                if pursuit in wanted(number) and not pursuit.is_done:
                    self._advance(pursuit, rounds)
            open_ones = [pursuit for pursuit in wanted(number + 1) if not pursuit.is_done]
            # What is left then is a matter of ties, on a table too large to prove anything about.
            only_ties = all(pursuit.is_at_the_top for pursuit in open_ones)
            if not open_ones or (only_ties and not self.means.has_solver):
                return

    def _advance(self, pursuit: Pursuit, rounds: Rounds) -> None:
        line, before = self._lines[pursuit.aim], pursuit.best
        sort = "settlement" if pursuit.aim is Aim.ANY else "envy-free settlement"
        wanted = f"a better {sort}" if before else f"a first {sort}"
        self.run.progress(f"Looking for {wanted}")
        if rounds.number and pursuit.round_a_relaxation(_FIRST_STEPS):
            self._share(pursuit, f"Splitting the small items and rounding gives {wanted}.")
        if pursuit.wander(rounds.steps(_FIRST_STEPS)):
            self._share(pursuit, f"Moves and swaps reach {wanted}.")
        if pursuit.search_exactly(rounds.solver_effort):
            self._share(pursuit, f"Exact search finds {wanted}.")
        if pursuit.is_done and (pursuit.best is None or pursuit.best is self.best):
            proof = f"there is no better {sort}" if pursuit.best else f"no {sort} exists"
            self.run.note(line, f"It is proved that {proof}.")
        if (after := pursuit.best) is not None and (before is None or self._pays(before, after)):
            rounds.paid()

    def _share(self, finder: Pursuit, text: str) -> None:
        """Bundles that suit one aim may suit another."""
        assert finder.best is not None
        for other in self.pursuits.values():
            if other is not finder and not other.is_done:
                other.consider(finder.best.owners)
        self._show(self._lines[finder.aim], text)

    def _pays(self, before: Settlement, after: Settlement) -> bool:
        gain = max((after.worst - before.worst) * self.ledger.whole, before.pockets - after.pockets)
        return gain > abs(self.ledger.greatest_total) * _WORTHWHILE
