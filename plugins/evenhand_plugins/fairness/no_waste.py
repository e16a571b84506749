"""Nothing is left over that someone could use."""

from evenhand import Allocation, Instance, Verdict, Witness, notion
from evenhand_plugins.features import EVERYTHING, LIMITS
from evenhand_plugins.quotas.legality import NOTHING, first_waste


@notion(
    "no-waste",
    title="Nothing useful left over",
    label="No waste",
    kinds="goods",
    supports=EVERYTHING,
    listed_with=LIMITS,
)
def no_waste(instance: Instance, allocation: Allocation) -> Verdict:
    """Within the rules and quotas, nobody gains by adding a left-over item or swapping for one."""
    if (waste := first_waste(instance, allocation.owners)) is None:
        return Verdict(True, text="Nothing is left over that anyone could gain by taking.")
    name, item = instance.agents[waste.agent], instance.items[waste.taken]
    how = "as well" if waste.given == NOTHING else f"in place of {instance.items[waste.given]}"
    text = f"{item} is left over, and {name} would gain by taking it {how}."
    return Verdict(False, witness=Witness(name, item=item), text=text)
