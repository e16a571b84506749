"""The weighted maximin share."""

import heapq
import math
from fractions import Fraction

import numpy as np

from evenhand import Allocation, Instance, Verdict, Witness, chores, format_number, goods, notion
from evenhand_plugins.fairness._pairs import factor_of
from evenhand_plugins.features import LIMITS
from evenhand_plugins.search.engine import exact_engine
from evenhand_plugins.search.goals import Deadline
from evenhand_plugins.search.utilities import utilities
from evenhand_plugins.search.worst_off import WorstOff

_MOST_VALUES = 15_000


@notion("wmms", title="As good as cutting it yourself", label="WMMS", slow=True, supports=LIMITS)
def wmms(instance: Instance, allocation: Allocation, time_limit: float) -> Verdict:
    """Everyone does as well as they could ensure by making the bundles and getting the worst."""
    clock, is_goods = Deadline(time_limit), instance.kind == "goods"
    total_weight = sum(instance.weights)
    failures: list[Witness] = []
    all_proved, trouble = True, ""
    for agent, name in enumerate(instance.agents):
        own = instance.value(agent, allocation.bundle(agent))
        proportional = instance.value(agent) * instance.weights[agent] / total_weight
        # The maximin share is never more demanding than the proportional one.
        if own >= proportional if is_goods else own <= proportional:
            continue
        if clock.time_left() <= 0:
            all_proved = False
            break
        share, proved, lacking = _maximin_share(instance, agent, own, clock)
        all_proved, trouble = all_proved and proved, trouble or lacking
        if own < share if is_goods else own > share:
            failures.append(Witness(name, left=own, right=share))
    if failures:
        return _failure(failures, is_goods, all_proved)
    if not all_proved:
        text = f"Unknown: not every person's maximin share could be worked out. {trouble}"
        return Verdict(None, text=text.strip())
    return Verdict(True, Fraction(1), text="Everyone does at least as well as their maximin share.")


def _failure(failures: list[Witness], is_goods: bool, exact: bool) -> Verdict:
    sides = [(witness.left or Fraction(0), witness.right or Fraction(0)) for witness in failures]
    factors = [factor_of(*pair) for pair in sides]
    worst = factors.index(min(factors) if is_goods else max(factors))
    own, share = sides[worst]
    text = (
        f"{failures[worst].agent} {'gets' if is_goods else 'bears'} {format_number(own, share)}, "
        f"but could make bundles that assure them of {format_number(share, own)}."
    )
    # A share that is not proved is only a bound, and so would its factor be.
    return Verdict(False, factors[worst] if exact else None, failures[worst], text)


def _maximin_share(
    instance: Instance, agent: int, own: Fraction, clock: Deadline
) -> tuple[Fraction, bool, str]:
    """The share or the agent's own value, whichever asks more; if it is proved; and any trouble."""
    is_goods, weights = instance.kind == "goods", instance.weights
    row, count = instance.scaled[agent], len(instance.agents)
    worst, most = (min, max) if is_goods else (max, min)

    def assured(parts: list[int], scale: int) -> Fraction:
        per_share = (Fraction(part, scale) / w for part, w in zip(parts, weights, strict=True))
        return worst(per_share) * weights[agent]

    if is_goods and np.count_nonzero(row) < count:
        return own, True, ""
    share = most(own, assured(_greedy_parts(instance, agent), instance.scale))
    if instance.scaled.size > _MOST_VALUES:
        return share, False, ""
    copies = (goods if is_goods else chores)([instance.values[agent]] * count, weights)
    baseline = [share * copies.scale * weight / weights[agent] for weight in weights]
    engine = exact_engine(copies, clock)
    answer = engine.improve(WorstOff(copies, 1), (), baseline, math.inf)
    if answer.owners is not None:
        share = assured(utilities(copies, answer.owners), copies.scale)
    return share, answer.proved, engine.trouble


def _greedy_parts(instance: Instance, agent: int) -> list[int]:
    """The values of a fair partition: each item, largest first, joins the part furthest behind."""
    weights = instance.scaled_weights
    precision = max(weights) ** 2
    parts = [0] * len(weights)
    queue = sorted((0, -weight, part) for part, weight in enumerate(weights))
    for value in sorted(instance.scaled[agent].tolist(), reverse=True):
        _, tie_break, part = queue[0]
        parts[part] += value
        heapq.heapreplace(queue, (parts[part] * precision // weights[part], tie_break, part))
    return parts
