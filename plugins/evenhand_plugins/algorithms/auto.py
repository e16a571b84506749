"""The default: the fairest division that can be found, then the most efficient that is as fair."""

import numpy as np

from evenhand import Claim, Instance, Run, algorithm
from evenhand_plugins.algorithms._objectives import fairness_level
from evenhand_plugins.bundles import Trim
from evenhand_plugins.features import EVERYTHING, has_limits, is_capped
from evenhand_plugins.quotas.method import divide_within_quotas
from evenhand_plugins.search.goals import Goal
from evenhand_plugins.search.search import BETTER_OVERALL, SEED, TIME_LIMIT, Search, label
from evenhand_plugins.settling.methods import settle_fairest

_WEF, _WEFX, _WEF1 = Goal(Trim.NOTHING), Goal(Trim.LEAST), Goal(Trim.MOST)


@algorithm(
    "auto",
    title="Fairest that can be found",
    parameters=[SEED],
    pseudocode="""
        start from a picking sequence, which is fair up to one item
        look for a division that is fair up to any item
        if there is one, look for a division with no envy at all
        if not, improve the factor, staying fair up to one item
        among divisions this fair, look for the most efficient
        repeat with more effort, until all is proved or time runs out
    """,
    claims=[
        "wef1",
        Claim(
            "no-waste",
            when=lambda run: has_limits(run.instance),
            condition="with quotas or leftovers",
            under=EVERYTHING,
        ),
    ],
    guarantee="No envy if it can be avoided. On a plain table, at worst envy over one item.",
    supports=EVERYTHING,
    time_limit=TIME_LIMIT,
    optimal_for=fairness_level,
)
def auto(run: Run, seed: int) -> None:
    """Searches for a division with no envy, or else the fairest, and says what it proved.

    It seeks WEF; else WEFX; else the best WEFX factor among WEF1 allocations. Within that level it
    seeks the greatest Nash welfare for goods, or the least total burden for chores. With money,
    it seeks WEF, and then the best for the worst off, the greatest total and the least paid.
    """
    if run.instance.money:
        return settle_fairest(run, seed)
    if is_capped(run.instance):
        return divide_within_quotas(run, seed)
    search = Search(run, seed)
    if reason := _why_envy_is_certain(run.instance):
        search.rule_out((_WEF,), 3, f"Some envy is certain: {reason}.")
    for number in search.rounds():
        if number:
            run.note(6, "Something is still unproved, so the search goes on with more effort.")
        _seek_fairness(run, search)
        if search.grade(Trim.MOST) == 0:
            # Every division ties at the worst factor, and efficiency alone could be very unfair.
            search.soften((_WEF1,), 4)
        else:
            run.progress("Looking for a division as fair that people like better overall")
            search.optimise(_level(search), 5)
        if _is_fairest(search) and (
            search.is_optimal(*_level(search)) or search.grade(Trim.MOST) == 0
        ):
            break
    run.optimal = _is_fairest(search)
    _report(run, search)


def _seek_fairness(run: Run, search: Search) -> None:
    if not _is_fairest(search):
        run.progress("Looking for a division with no envy, or as little as possible")
    if not search.is_impossible(_WEF):
        search.leap((_WEF,), 3, "a division with no envy")
    if not search.has(_WEF):
        search.leap((_WEFX,), 2, "a division that is fair up to any item")
    if search.reach((_WEFX,), 2, "a division that is fair up to any item"):
        search.reach((_WEF,), 3, "a division with no envy")
    elif search.reach((_WEF1,), 4, "a division that is fair up to one item"):
        search.tighten(Trim.LEAST, (_WEF1,), 4)
    else:
        search.tighten(Trim.MOST, (), 4)


def _level(search: Search) -> tuple[Goal, ...]:
    """The goals that a division must meet to be as fair as the best so far."""
    for goal in (_WEF, _WEFX):
        if search.has(goal):
            return (goal,)
    if search.has(_WEF1):
        return _WEF1, Goal(Trim.LEAST, search.grade(Trim.LEAST))
    return (Goal(Trim.MOST, search.grade(Trim.MOST)),)


def _is_fairest(search: Search) -> bool:
    if search.has(_WEFX):
        return search.has(_WEF) or search.is_impossible(_WEF)
    if search.has(_WEF1):
        return search.is_tightest(Trim.LEAST, (_WEF1,))
    return search.is_tightest(Trim.MOST)


def _why_envy_is_certain(instance: Instance) -> str | None:
    """Counting arguments, which settle tables far too large for exact search."""
    wanted = instance.scaled > 0
    if instance.kind == "goods":
        if wanted.any(axis=1).sum() > np.sum(instance.copies, where=wanted.any(axis=0)):
            return "more people want something than there are wanted items"
    elif len(instance.agents) > len(instance.item_of) and wanted.all(axis=0).any():
        return "someone must go without chores, and someone must take one that they mind"
    return None


def _report(run: Run, search: Search) -> None:
    instance, proved = run.instance, _is_fairest(search)
    if not search.has(_WEF):
        ruled_out = proved or any(search.is_impossible(goal) for goal in (_WEF, _WEFX, _WEF1))
        search.report_none("without any envy", ruled_out)
    if not search.has(_WEFX):
        missed, items, among = _WEFX, "any item", label(instance, Trim.MOST)
        if not search.has(_WEF1):
            missed, items, among = _WEF1, "one item", ""
        name, factor = label(instance, missed.trim), search.factor(missed.trim)
        ruled_out = proved or search.is_impossible(missed)
        search.report_none(f"that is fair up to {items} ({name})", ruled_out)
        search.report_none(f"with a better {name} factor than {factor}", proved, among)
    if search.grade(Trim.MOST) > 0:
        efficient = search.is_optimal(*_level(search))
        search.report_none(BETTER_OVERALL, efficient)
        search.report_bound(efficient)
    search.report_trouble()
