"""Picking sequences for goods, from the divisor methods of apportionment."""

from fractions import Fraction

from evenhand import Claim, Parameter, Run, algorithm
from evenhand_plugins.citations import CHAKRABORTY
from evenhand_plugins.features import COUNTS
from evenhand_plugins.turns import Race, give_pinned, take_favourite


@algorithm(
    "weighted-picking",
    citation=CHAKRABORTY,
    kinds="goods",
    parameters=[
        Parameter(
            "x",
            Fraction(1),
            "1 favours small shares (Adams), 0 large ones (Jefferson), 1/2 neither (Webster).",
            minimum=0,
            maximum=1,
        )
    ],
    pseudocode="""
        every person's turn count t starts at 0
        while goods remain:
            the person with the least (t + 1 − x) / w picks next
            they take their most valued good, and their t grows by 1
    """,
    claims=[
        Claim("wef1", when=lambda run: run.parameters["x"] == 1, condition="when x is 1"),
        Claim(
            "wef-xy",
            when=lambda run: run.parameters["x"] != 1,
            condition="with y = 1 − x",
            arguments=lambda run: {"x": run.parameters["x"], "y": 1 - run.parameters["x"]},
        ),
    ],
    guarantee="With x = 1, any envy comes down to one item. Otherwise WEF(x, 1 − x) holds.",
    supports=COUNTS,
)
def weighted_picking(run: Run, x: Fraction) -> None:
    """People take turns to pick, and a larger share brings more turns.

    Takes O(nm log m) time. With weights 2 and 1, the turns go 1, 2, 1, 1, 2, 1, ...
    """
    race = Race(run, give_pinned(run), head_start=1 - x)
    race.show()
    run.show(x=x)
    run.note(1, "The race starts: whoever has had the fewest turns for their weight is next.")
    for agent in race.picks(line=3):
        take_favourite(run, agent, line=4)
