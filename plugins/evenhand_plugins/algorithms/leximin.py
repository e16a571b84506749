"""Weighted leximin."""

from evenhand import Claim, Run, algorithm
from evenhand_plugins.search.search import SEED, TIME_LIMIT, Search
from evenhand_plugins.search.worst_off import WorstOff


@algorithm(
    "leximin",
    title="Worst off first (leximin)",
    parameters=[SEED],
    pseudocode="""
        start from a picking sequence
        look for a division that is better for the worst off, or else the next worst, and so on
        repeat with more effort, until none can exist or time runs out
    """,
    claims=[
        Claim("pareto", when=lambda run: run.optimal, condition="when solved", with_rules=True)
    ],
    guarantee="If it finishes in time, nobody can gain unless another loses.",
    supports_rules=True,
    time_limit=TIME_LIMIT,
)
def leximin(run: Run, seed: int) -> None:
    """Searches for the division that treats the worst off best, for their share.

    An agent's standing is value / (total value × weight). Exponential at worst.
    """
    Search(run, seed, WorstOff(run.instance)).maximise_welfare()
