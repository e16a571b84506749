"""The picking sequence that is 1WEF for chores."""

from evenhand import Run, SequenceView, algorithm, bounds
from evenhand_plugins.features import COUNTS
from evenhand_plugins.turns import Race, give_pinned, take_favourite


@algorithm(
    "reverse-picking",
    citation="Wu, Zhang and Zhou (2023)",
    kinds="chores",
    pseudocode="""
        every person's turn count t starts at 0
        once for each chore:
            add the person with the least t / w to the list; their t grows by 1
        for each turn in the list, from last to first:
            that person takes their cheapest chore
    """,
    claims=["wef1"],
    guarantee="Any envy comes down to one chore.",
    supports=COUNTS,
)
def reverse_picking(run: Run) -> None:
    """A list of turns is drawn up by share, and then played backwards.

    Takes O(nm log m) time. With weights 3 and 5 and four chores, the list is 1, 2, 2, 1.
    """
    taken = give_pinned(run)
    # Rules and quotas can make someone miss a turn; the chores that remain get a new list.
    while run.remaining:
        able = [agent for agent in run.agents if run.favourite(agent) is not None]
        turns = _list_turns(run, Race(run, taken, runners=able), taken)
        names = tuple(run.instance.agents[agent] for agent in turns)
        run.note(
            4, "The list is complete. It is played from its end, so the first listed pick last."
        )
        for position in reversed(range(len(turns))):
            if run.recording:
                run.show(turns=SequenceView("The list of turns", names, [position], cut=position))
            before = run.remaining
            take_favourite(run, turns[position], line=5)
            taken[turns[position]] += before - run.remaining


def _list_turns(run: Run, race: Race, taken: list[int]) -> list[int]:
    race.show()
    run.note(1, "No chore is handed out yet. First the turns are listed.")
    turns: list[int] = []
    names: list[str] = []
    room = (bounds(run.instance).most[:, 0] - taken).tolist()
    for position in range(run.remaining):
        while race.is_on and room[race.leader] <= 0:
            race.retire()
        if not race.is_on:
            break
        room[race.leader] -= 1
        if run.recording:
            names.append(run.instance.agents[race.leader])
            run.show(turns=SequenceView("The list of turns", names, [position]))
        turns.append(race.announce(3, "is listed next"))
        race.take_turn()
    return turns
