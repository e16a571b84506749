"""Courses and reviews on public data, beside fairpyx."""

import json
import math
import subprocess
import time
import warnings

import evenhand
from common import report
from evenhand_plugins.bundles import Trim
from evenhand_plugins.quotas.envy import worst_complaint

FAIRPYX = """
import json, sys, time, fairpyx
fields = json.load(open(sys.argv[1]))
keys = "valuations", "agent_capacities", "item_capacities", "agent_conflicts", "item_conflicts"
instance = fairpyx.Instance(**{key: fields[key] for key in keys if key in fields})
started = time.perf_counter()
bundles = fairpyx.divide(getattr(fairpyx.algorithms, sys.argv[2]), instance=instance)
print(json.dumps([time.perf_counter() - started, bundles]))
"""


def timed(instance, **options):
    started = time.perf_counter()
    allocation = evenhand.solve(instance, **options).allocation
    return time.perf_counter() - started, allocation


def figures(instance, allocation):
    """Pairs that fail fwef1, Nash welfare over those who get something, and those who do not."""
    own = [instance.value(agent, allocation.bundle(agent)) for agent in range(len(instance.agents))]
    served = [value for value in own if value]
    nash = math.exp(sum(map(math.log, served)) / len(served))
    return worst_complaint(instance, allocation.owners, Trim.MOST)[1], nash, len(own) - len(served)


def courses(path, fairpyx):
    instance = evenhand.load(path)

    def show(method, taken, allocation, seconds=None, welfare=None):
        failing, nash, empty = figures(instance, allocation)
        figure = f"{taken:.2f} s, {failing}, {nash:.3f}, {empty}"
        met = seconds and taken <= seconds and not failing and nash >= welfare and empty <= 2
        report(f"  {method}", figure, f"{seconds} s, {welfare}" if seconds else "", met)

    print(f"{path.stem}: time, pairs that fail fwef1, Nash welfare, with nothing")
    for name in ("round_robin", "iterated_maximum_matching") if fairpyx else ():
        taken, bundles = json.loads(subprocess.check_output([fairpyx, "-c", FAIRPYX, path, name]))
        show(f"fairpyx {name}", taken, evenhand.allocate(instance, bundles))
    show("auto", *timed(instance), 5, 16.5)
    show("auto, with a limit of 29.5 s", *timed(instance, time_limit=29.5), 30, 17.1)


def run(options):
    if options.data is None:
        report("quotas", "not measured: needs --data")
        return
    warnings.simplefilter("ignore", evenhand.EvenhandWarning)
    courses(options.data / "umass-courses.json", options.fairpyx and options.fairpyx.absolute())
    ariel = evenhand.load(options.data / "ariel-courses.json")
    taken, allocation = timed(ariel)
    total = int((ariel.scaled * allocation.counts).sum())
    met = total == 21_942 and taken <= 2
    report("ariel-courses: total value", f"{total:,} in {taken:.2f} s", "21,942, ≤ 2 s", met)
    terms = {"copies": 3, "one_copy_each": True, "quotas": [evenhand.Quota(most=10)]}
    reviews = evenhand.load(options.data / "preflib/00037-00000001.cat", kind="chores", **terms)
    taken, allocation = timed(reviews)
    broken = len(evenhand.broken_terms(reviews, allocation))
    met = not broken and taken <= 5
    report("AAMAS bids: conflicts and quotas broken", f"{broken} in {taken:.2f} s", "0, ≤ 5 s", met)
