"""What auto does for goods with quotas or leftovers, and what it tells of it."""

from evenhand import Run
from evenhand_plugins.bundles import Trim
from evenhand_plugins.search.goals import Goal
from evenhand_plugins.search.search import BETTER_OVERALL, Search

_FWEF, _FWEF1 = Goal(Trim.NOTHING), Goal(Trim.MOST)
_NO_ENVY, _UP_TO_ONE = "a division with no envy", "a division that is fair up to one item"


def divide_within_quotas(run: Run, seed: int) -> None:
    """With no waste: FWEF, else FWEF1, else its best factor; and then the greatest Nash welfare."""
    run.follow(
        [
            "start from a picking sequence that keeps the quotas, and use up any waste",
            "look for a division that is fair up to one item, of what each could hold",
            "if there is one, look for a division with no envy at all",
            "if not, improve the factor",
            "among divisions this fair, look for the most efficient",
            "repeat with more effort, until all is proved or effort ceases to pay",
        ]
    )
    search = Search(run, seed)
    for number in search.rounds():
        if number:
            run.note(6, "Something is still unproved, so the search goes on with more effort.")
        run.progress("Looking for a division with no envy, or as little as possible")
        if not search.has(_FWEF):
            search.leap((_FWEF1,), 2, _UP_TO_ONE)
        if search.reach((_FWEF1,), 2, _UP_TO_ONE):
            search.reach((_FWEF,), 3, _NO_ENVY)
        else:
            search.tighten(Trim.MOST, (), 4)
        run.progress("Looking for a division as fair that people like better overall")
        search.optimise((_level(search),), 5)
        if _is_fairest(search) and search.is_optimal(_level(search)):
            break
    run.optimal = _is_fairest(search)
    _report(search, run.optimal)


def _level(search: Search) -> Goal:
    return _FWEF if search.has(_FWEF) else Goal(Trim.MOST, search.grade(Trim.MOST))


def _is_fairest(search: Search) -> bool:
    if search.has(_FWEF1):
        return search.has(_FWEF) or search.is_impossible(_FWEF)
    return search.is_tightest(Trim.MOST)


def _report(search: Search, proved: bool) -> None:
    without_waste = "without waste" * search.instance.leftovers
    if not search.has(_FWEF):
        quality = "that avoids both envy and waste" if without_waste else "without any envy"
        search.report_none(quality, proved or search.is_impossible(_FWEF1))
    if not search.has(_FWEF1):
        quality = f"{without_waste} with a better FWEF1 factor than {search.factor(Trim.MOST)}"
        search.report_none(quality.strip(), proved)
    efficient = search.is_optimal(_level(search))
    search.report_none(BETTER_OVERALL, efficient)
    search.report_bound(efficient)
    search.report_trouble()
