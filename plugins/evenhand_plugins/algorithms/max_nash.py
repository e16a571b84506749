"""Maximum weighted Nash welfare."""

from evenhand import Claim, Run, algorithm
from evenhand_plugins.algorithms._objectives import nash_welfare
from evenhand_plugins.citations import CHAKRABORTY
from evenhand_plugins.features import COUNTS
from evenhand_plugins.search.search import SEED, TIME_LIMIT, Search


@algorithm(
    "max-nash",
    title="Greatest Nash welfare",
    citation=CHAKRABORTY,
    kinds="goods",
    parameters=[SEED],
    pseudocode="""
        start from a picking sequence
        look for more people above zero, or else a greater product of (value / total) ^ weight
        repeat with more effort, until none can exist or time runs out
    """,
    claims=[
        Claim("pareto", when=lambda run: run.optimal, condition="when solved", under=COUNTS),
        Claim("wwef1", when=lambda run: run.optimal, condition="when solved"),
    ],
    guarantee="If it finishes in time, nobody can gain unless another loses, and WWEF1 holds.",
    supports=COUNTS,
    time_limit=TIME_LIMIT,
    optimal_for=nash_welfare,
)
def max_nash(run: Run, seed: int) -> None:
    """Searches for the best balance of everyone's satisfaction, weighted by share.

    Exponential at worst. Approximate logarithms only guide it; products are compared exactly.
    """
    Search(run, seed).maximise_welfare()
