"""WEF(x, y): part of one good is taken from the envied bundle, and part added to one's own."""

from fractions import Fraction

from evenhand import Allocation, Instance, Parameter, Verdict, notion
from evenhand_plugins.arithmetic import times
from evenhand_plugins.bundles import Trim, table_of
from evenhand_plugins.citations import CHAKRABORTY
from evenhand_plugins.fairness._pairs import pair_verdict, worst_pair
from evenhand_plugins.features import COUNTS


@notion(
    "wef-xy",
    title="Envy-free if one item were split",
    label="WEF(x,y)",
    citation=CHAKRABORTY,
    kinds="goods",
    supports=COUNTS,
    parameters=[
        Parameter("x", Fraction(1, 2), "The part taken from the other.", minimum=0, maximum=1),
        Parameter("y", Fraction(1, 2), "The part added to one's own.", minimum=0, maximum=1),
    ],
)
def wef_xy(instance: Instance, allocation: Allocation, x: Fraction, y: Fraction) -> Verdict:
    """Any envy ends when the envied bundle loses x of its best item and one's own gains y of it."""
    table = table_of(instance, allocation)
    best, unit = table.aside(Trim.MOST), x.denominator * y.denominator
    mine = times(table.own(table.whole), unit) + times(best, int(y * unit))
    theirs = times(table.whole, unit) - times(best, int(x * unit))
    return pair_verdict(
        instance,
        worst_pair(table, mine, theirs, Trim.MOST, unit),
        f"Any envy ends if the envied bundle loses {x} of its best item and the envious gain {y}.",
        f"with {x} of {{}} set aside and {y} of it gained",
    )
