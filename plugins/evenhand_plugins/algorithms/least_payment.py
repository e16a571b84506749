"""The envy-free settlement that asks least of people's own pockets."""

from evenhand import Claim, Run, algorithm
from evenhand_plugins.algorithms._conditions import needs_money
from evenhand_plugins.features import EVERYTHING
from evenhand_plugins.search.search import SEED, TIME_LIMIT
from evenhand_plugins.settling.methods import settle_with_least_paid


@algorithm(
    "least-payment",
    title="No envy, with the least paid",
    parameters=[SEED],
    pseudocode="""
        give each item to its highest bidder
        look for bundles whose envy can be ended with less from people's pockets
            for any bundles, start everyone at the lowest level at which nobody pays or envies
            while that costs more than there is, lower the group in which pockets bear least
    """,
    claims=[Claim("wef", under=EVERYTHING)],
    guarantee="No envy, and if it finishes in time, the least paid from people's own pockets.",
    declines=needs_money,
    supports=EVERYTHING,
    time_limit=TIME_LIMIT,
)
def least_payment(run: Run, seed: int) -> None:
    """Searches for the settlement with no envy in which people pay least from their own pockets.

    Exponential at worst. It declines if there is no envy-free settlement.
    """
    settle_with_least_paid(run, seed)
