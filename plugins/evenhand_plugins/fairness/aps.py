"""The AnyPrice share."""

from fractions import Fraction

from evenhand import Allocation, Instance, Verdict, Witness, format_number, notion
from evenhand_plugins.fairness._lotteries import Lotteries
from evenhand_plugins.search.goals import Deadline, OutOfTimeError

_MOST_GOODS = 200


@notion(
    "aps",
    title="As good as buying at any prices",
    label="APS",
    citation="Babaioff, Ezra and Feige",
    kinds="goods",
    slow=True,
)
def aps(instance: Instance, allocation: Allocation, time_limit: float) -> Verdict:
    """Everyone gets as much as their share could buy them, however the goods were priced."""
    clock, whole, all_proved = Deadline(time_limit), sum(instance.weights), True
    beaten: list[tuple[int, int, int, Lotteries]] = []
    for agent, weight in enumerate(instance.weights):
        own = int(instance.scaled[agent, list(allocation.bundle(agent))].sum())
        values = [value for value in instance.scaled[agent].tolist() if value]
        lotteries = Lotteries(values, weight / whole, clock)
        if own >= lotteries.most:
            continue
        if len(values) > _MOST_GOODS:
            all_proved = False
            continue
        try:
            if reached := lotteries.assure(own + 1):
                beaten.append((agent, own, reached, lotteries))
        except OutOfTimeError:
            all_proved = False
    if beaten:
        return _failure(instance, beaten, all_proved)
    if not all_proved:
        return Verdict(None, text="Unknown: not every person's AnyPrice share could be worked out.")
    return Verdict(True, Fraction(1), text="Everyone gets at least their AnyPrice share.")


def _failure(
    instance: Instance, beaten: list[tuple[int, int, int, Lotteries]], exact: bool
) -> Verdict:
    shares: list[tuple[Fraction, int, int, int]] = []
    for agent, own, reached, lotteries in sorted(beaten, key=lambda b: Fraction(b[1], b[3].most)):
        if shares and Fraction(own, lotteries.most) >= min(shares)[0]:
            break
        share, proved = lotteries.greatest(reached)
        shares.append((Fraction(own, share), agent, own, share))
        exact &= proved
    factor, agent, *sides = min(shares)
    name, (left, right) = instance.agents[agent], (Fraction(s, instance.scale) for s in sides)
    text = (
        f"{name} gets {format_number(left, right)}, but at any prices their share could buy "
        f"goods worth {format_number(right, left)}."
    )
    # A share that is not proved is only a bound, and so would its factor be.
    return Verdict(False, factor if exact else None, Witness(name, left=left, right=right), text)
