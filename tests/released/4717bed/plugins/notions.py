"""A decorated notion, a slow one, and a plain object."""

import evenhand


@evenhand.notion(
    "old-enough",
    title="Enough items",
    summary="Everyone has some items.",
    citation="Folklore",
    kinds=["goods", "chores"],
    parameters=[evenhand.Parameter("least", 1, minimum=0)],
    label={"goods": "EG", "chores": "EC"},
)
def enough(instance, allocation, least):
    for agent, name in enumerate(instance.agents):
        if len(allocation.bundle(agent)) < least:
            witness = evenhand.Witness(name, left=len(allocation.bundle(agent)), right=least)
            return evenhand.Verdict(False, witness=witness, text=f"{name} has too few.")
    return evenhand.Verdict(True)


@evenhand.notion("old-slow", label="SLOW", slow=True)
def slow(instance, allocation, time_limit):
    return evenhand.Verdict(True if time_limit else None)


class Complete:
    name, title, summary = "old-complete", "Complete", "Nothing is in the pool."
    kinds, parameters = ("goods", "chores"), ()

    def check(self, instance, allocation):
        left = [
            item for item, at in zip(instance.items, allocation.owners, strict=True) if at == -1
        ]
        return evenhand.Verdict(not left, witness=evenhand.Witness(item=left[0]) if left else None)


@evenhand.hookimpl(specname="evenhand_notions")
def evenhand_old_notions():
    return [enough, slow, Complete()]
