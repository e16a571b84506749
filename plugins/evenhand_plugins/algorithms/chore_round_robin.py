"""Algorithm 3 of the paper exactly as printed. It is not always 1WEF, and is kept for teaching."""

from evenhand import Run, algorithm
from evenhand_plugins.citations import ENTITLEMENTS
from evenhand_plugins.features import COUNTS
from evenhand_plugins.turns import Race, give_pinned, take_favourite


@algorithm(
    "chore-round-robin",
    title="Chore round robin (as printed)",
    citation=f"{ENTITLEMENTS}, Algorithm 3",
    kinds="chores",
    pseudocode="""
        every person's turn count t starts at 1
        while more chores remain than there are people:
            the person with the least t / w picks next
            they take their cheapest chore, and their t grows by 1
        for each person, in the order listed:
            they take their cheapest chore, if any is left
    """,
    guarantee="None. It was published as 1WEF but can fail; reverse picking does not.",
    supports=COUNTS,
)
def chore_round_robin(run: Run) -> None:
    """People pick chores by share, and then everyone takes one in a last round.

    Takes O(nm log m) time. It fails 1WEF with weights 3 and 5 and costs (1, 5, 6, 7) for both.
    """
    race = Race(run, [turns + 1 for turns in give_pinned(run)])
    race.show()
    run.note(1, "Each count starts at 1, for the chore that the last round will bring.")
    for agent in race.picks(line=3, leaving=len(run.agents)):
        take_favourite(run, agent, line=4)
    run.note(5, "No more chores remain than people, so the last round begins.")
    # Only rules and quotas can leave chores over after one round.
    while run.remaining:
        for agent in run.agents:
            take_favourite(run, agent, line=6)
