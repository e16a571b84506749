"""The familiar baseline, which ignores weights."""

from evenhand import Claim, Run, algorithm
from evenhand_plugins.features import COUNTS
from evenhand_plugins.turns import Race, give_pinned, take_favourite


@algorithm(
    "round-robin",
    pseudocode="""
        while items remain:
            the next person in the list has a turn, going round
            they take their most valued good, or their cheapest chore
    """,
    claims=[
        Claim(
            "wef1",
            when=lambda run: len(set(run.instance.weights)) == 1,
            condition="when shares are equal",
        )
    ],
    guarantee="With equal shares, any envy comes down to one item. With unequal shares, none.",
    supports=COUNTS,
)
def round_robin(run: Run) -> None:
    """People pick in turn, in the order listed, whatever their shares.

    Takes O(nm log m) time.
    """
    race = Race(run, give_pinned(run), weighted=False)
    race.show()
    run.note(1, "Everyone will have one turn in each round, whatever their share.")
    for agent in race.picks(line=2):
        take_favourite(run, agent, line=3)
