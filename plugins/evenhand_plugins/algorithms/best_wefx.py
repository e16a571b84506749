"""The best WEFX or XWEF factor that any allocation has."""

from evenhand import Run, algorithm
from evenhand_plugins.algorithms._objectives import wefx_grade
from evenhand_plugins.bundles import Trim
from evenhand_plugins.search.goals import Goal
from evenhand_plugins.search.search import SEED, TIME_LIMIT, Search, label


@algorithm(
    "best-wefx",
    title="Best WEFX factor",
    parameters=[SEED],
    pseudocode="""
        start from a picking sequence
        look for a division that is fair up to any item
        failing that, look for a better factor than the best so far
        repeat with more effort, until none can exist or time runs out
    """,
    guarantee="The best WEFX or XWEF factor that exists, if it finishes in time.",
    supports=["rules", "copies"],
    time_limit=TIME_LIMIT,
    optimal_for=wefx_grade,
)
def best_wefx(run: Run, seed: int) -> None:
    """Searches for the division that comes nearest to being fair up to any item.

    Exponential at worst. With weights 5 and 6 and values (5, 4, 3, 0) and (7, 6, 1, 0), it proves
    that 35/36 is the best.
    """
    search = Search(run, seed)
    name = label(run.instance, Trim.LEAST)
    for number in search.rounds():
        if number:
            run.note(4, "Nothing is proved yet, so the search goes on with more effort.")
        run.progress(f"Looking for a better {name} factor than {search.factor(Trim.LEAST)}")
        if not search.reach((Goal(Trim.LEAST),), 2, "a division that is fair up to any item"):
            search.tighten(Trim.LEAST, (), 3)
        if search.is_tightest(Trim.LEAST):
            break
    run.optimal = search.is_tightest(Trim.LEAST)
    search.report_none(f"with a better {name} factor than {search.factor(Trim.LEAST)}", run.optimal)
    search.report_trouble()
