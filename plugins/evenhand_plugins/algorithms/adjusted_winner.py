"""The weighted adjusted winner rule, for two agents."""

from fractions import Fraction

from evenhand import Run, SequenceView, algorithm, format_number
from evenhand_plugins.algorithms._conditions import needs_two_people
from evenhand_plugins.citations import CHAKRABORTY


@algorithm(
    "adjusted-winner",
    citation=CHAKRABORTY,
    kinds="goods",
    pseudocode="""
        a good that one person values at 0 goes to the other
        sort the rest by A's value over B's, highest first
        for d = 1, 2, ...:
            stop if A's first d, per share, match all after the first d + 1, per B's share
        A takes the first d
        B takes the rest
    """,
    claims=["wef1", "pareto"],
    guarantee="Any envy comes down to one item, and nobody can gain unless the other loses.",
    declines=needs_two_people,
)
def adjusted_winner(run: Run) -> None:
    """For two people. Goods are lined up by who wants them more, and the line is cut once.

    Takes O(m log m) time.
    """
    instance, (a, b) = run.instance, run.instance.agents
    first, second = instance.scaled.tolist()
    run.show(A=a, B=b)
    for item in run.items:
        if first[item] == 0 or second[item] == 0:
            taker = 0 if second[item] == 0 else 1
            names = instance.items[item], instance.agents[1 - taker], instance.agents[taker]
            run.give(item, taker, 1, "{} is worth 0 to {}, so it goes to {}.".format(*names))
    # Unequal ratios differ by at least 1/precision, so whole-number keys keep their order.
    precision = max(second, default=0) ** 2
    order = sorted(run.pool, key=lambda item: -(first[item] * precision // second[item]))
    if not order:
        return
    title = f"The goods, by {a}'s value over {b}'s"
    labels = tuple(
        f"{instance.items[item]} ({format_number(Fraction(first[item], second[item]))})"
        for item in (order if run.recording else ())
    )
    run.show(order=SequenceView(title, labels))
    run.note(2, f"The goods that {a} wants most, compared with {b}, come first.")
    weight_a, weight_b = instance.scaled_weights
    values = [first[item] for item in order] + [0]
    taken, beyond = 0, sum(values[1:])
    for d in range(1, len(order) + 1):
        taken, beyond = taken + values[d - 1], beyond - values[d]
        enough = taken * weight_b >= beyond * weight_a
        if run.recording:
            left = Fraction(taken, instance.scale) / instance.weights[0]
            right = Fraction(beyond, instance.scale) / instance.weights[1]
            run.show(d=d, order=SequenceView(title, labels, [d - 1], cut=d))
            run.note(
                4,
                f"At d = {d}, {a} has {format_number(left, right)} per share against "
                f"{format_number(right, left)}: {'enough' if enough else 'not yet enough'}.",
            )
        if enough:
            break
    run.move(dict.fromkeys(order[:d], 0), 5, f"{a} takes the goods before the cut.")
    run.move(dict.fromkeys(order[d:], 1), 6, f"{b} takes the goods after the cut.")
