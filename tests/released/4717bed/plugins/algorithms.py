"""A decorated algorithm that uses every member of Run, a search, and a plain object."""

from fractions import Fraction

import evenhand

evenhand.require_api(1)


@evenhand.algorithm(
    "old-turns",
    title="Old turns",
    summary="People pick in turn.",
    citation="Folklore",
    guarantee="WEF1 for equal shares.",
    kinds=("goods", "chores"),
    parameters=[
        evenhand.Parameter("first", 0, "Who starts.", minimum=0, maximum=1),
        evenhand.Parameter("tone", "dry", choices=["dry", "warm"]),
        evenhand.Parameter("loud", False),
        evenhand.Parameter("part", Fraction(1, 2)),
    ],
    pseudocode="""
        choose who is next
        they take their favourite
    """,
    claims=[
        evenhand.Claim(
            "wef1",
            when=lambda run: len(set(run.instance.weights)) == 1,
            condition="when shares are equal",
            arguments=lambda run: {"threshold": 1},
            met=lambda run, verdict: verdict.factor == 1,
            with_rules=False,
        )
    ],
    declines=lambda instance: "Too many people." if len(instance.agents) > 9 else None,
    supports_rules=True,
)
def turns(run, first, tone, loud, part):
    assert run.parameters["first"] == first
    turn = first
    while run.remaining:
        agent, turn = run.agents[turn % len(run.agents)], turn + 1
        if run.recording:
            names = run.instance.agents
            run.show(
                turn=turn,
                who=evenhand.TableView("Who", ["Person"], [[name] for name in names], [agent]),
                pool=evenhand.PilesView("Pool", ["Left"], [run.pool], marked=[0]),
                order=evenhand.SequenceView("Order", names, marked=[agent], cut=1),
                graph=evenhand.GraphView(agents=[agent], edges=[]),
            )
        run.note(1, lambda: "Someone is next.", evenhand.Question("Who is next?", "who"))
        if (item := run.favourite(agent)) is not None:
            run.give(item, agent, 2, "They pick.")


@evenhand.algorithm("old-search", kinds="goods", time_limit=2)
def search(run):
    """Every good to whoever values it most."""
    run.progress("Searching")
    assert run.should_stop() == (run.time_left() <= 0)
    run.move(dict.fromkeys(run.items, 0))
    run.move(dict.fromkeys(run.allocation.bundle(0)))
    run.move({item: int(run.instance.scaled[:, item].argmax()) for item in run.pool})
    run.report("The sum of the values is greatest.", proved=True)
    run.optimal = True


class Last:
    name, title, summary = "old-object", "An object", "The last person takes all."
    kinds, parameters, pseudocode, claims = ("goods",), (), (), ()

    def divide(self, run):
        for item in run.pool:
            run.give(item, run.agents[-1])


@evenhand.hookimpl
def evenhand_algorithms():
    return [turns, search, Last()]
