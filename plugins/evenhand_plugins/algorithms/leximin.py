"""Weighted leximin."""

from evenhand import Claim, Run, algorithm
from evenhand_plugins.algorithms._objectives import standings
from evenhand_plugins.features import COUNTS, EVERYTHING
from evenhand_plugins.search.search import SEED, TIME_LIMIT, Search
from evenhand_plugins.search.worst_off import WorstOff
from evenhand_plugins.settling.methods import settle_for_the_worst_off


@algorithm(
    "leximin",
    title="Worst off first (leximin)",
    parameters=[SEED],
    pseudocode="""
        start from a picking sequence
        look for a division that is better for the worst off, or else the next worst, and so on
        repeat with more effort, until none can exist or time runs out
    """,
    claims=[Claim("pareto", when=lambda run: run.optimal, condition="when solved", under=COUNTS)],
    guarantee="If it finishes in time, the worst off could do no better. Envy is not considered.",
    supports=EVERYTHING,
    time_limit=TIME_LIMIT,
    optimal_for=standings,
)
def leximin(run: Run, seed: int) -> None:
    """Searches for the division that treats the worst off best, for their share.

    An agent's standing is value / (total value × weight). With money it is their total per
    share. Exponential at worst.
    """
    if run.instance.money:
        return settle_for_the_worst_off(run, seed)
    Search(run, seed, WorstOff(run.instance)).maximise_welfare()
