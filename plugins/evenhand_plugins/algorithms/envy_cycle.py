"""Envy-cycle elimination, with weighted envy."""

import numpy as np

from evenhand import Claim, GraphView, Question, Run, TableView, algorithm, join_names
from evenhand_plugins.arithmetic import Array, times, whole_numbers
from evenhand_plugins.citations import ENTITLEMENTS
from evenhand_plugins.turns import take_favourite


@algorithm(
    "envy-cycle",
    title="Envy cycles",
    citation=ENTITLEMENTS,
    kinds="goods",
    pseudocode="""
        while goods remain:
            while everyone is envied:
                find a cycle of people, each envying the next
                each person in it takes the next one's bundle
            the first person whom nobody envies picks next
            they take their most valued good
    """,
    claims=[
        Claim(
            "wefx",
            when=lambda run: bool((run.instance.scaled == run.instance.scaled[0]).all()),
            condition="when everyone has the same values",
        )
    ],
    guarantee="With the same values for all, envy-free up to any item (WEFX). Otherwise, none.",
)
def envy_cycle(run: Run) -> None:
    """Whoever is not envied picks next; when all are envied, bundles move round a cycle.

    Rotation ends because a cycle's lightest agents strictly gain. A pick takes O(n) time.
    """
    graph = _EnvyGraph(run)
    while run.remaining:
        while graph.enviers.all():
            cycle = graph.find_cycle()
            _announce_cycle(run, graph, cycle)
            run.move(graph.rotate(cycle), 4, "Each of them takes the bundle that they envied.")
        agent = int(graph.enviers.argmin())
        _announce_picker(run, graph, agent)
        item = run.favourite(agent)
        assert item is not None
        graph.add(item, agent)
        _show_envy(run, graph)
        take_favourite(run, agent, line=6)


class _EnvyGraph:
    """Who envies whom. Only filled bundles can be envied, so only they get a row."""

    def __init__(self, run: Run) -> None:
        self._values = run.instance.scaled
        self._weights = whole_numbers(run.instance.scaled_weights)
        count, rows = len(run.agents), min(len(run.agents), len(run.items))
        self._seen = np.zeros((rows, count), self._values.dtype)
        self._envied = np.zeros((rows, count), dtype=bool)
        self._own = np.zeros(count, self._values.dtype)
        self._bundles: list[list[int]] = [[] for _ in run.agents]
        self.enviers = np.zeros(count, dtype=np.int64)

    def enviers_of(self, agent: int) -> Array:
        return np.flatnonzero(self._envied[agent]) if self.enviers[agent] else np.zeros(0, int)

    def add(self, item: int, agent: int) -> None:
        # An empty bundle is never envied, so the picker is never past the first empty one.
        self._bundles[agent].append(item)
        self._seen[agent] += self._values[:, item]
        self._refresh([agent])

    def find_cycle(self) -> list[int]:
        """Agents who each envy the next, found by walking from envied to envier."""
        path: dict[int, int] = {}
        agent = 0
        while agent not in path:
            path[agent] = len(path)
            agent = int(self._envied[agent].argmax())
        return list(path)[path[agent] :][::-1]

    def rotate(self, cycle: list[int]) -> dict[int, int | None]:
        envied = cycle[1:] + cycle[:1]
        self._seen[cycle] = self._seen[envied]
        for agent, bundle in zip(cycle, [self._bundles[other] for other in envied], strict=True):
            self._bundles[agent] = bundle
        self._refresh(cycle)
        return {item: agent for agent in cycle for item in self._bundles[agent]}

    def _refresh(self, changed: list[int]) -> None:
        rows = len(self._seen)
        self._own[changed] = self._seen[changed, changed]
        for agent in changed:
            weight, own = int(self._weights[agent]), int(self._own[agent])
            self.enviers[:rows] -= self._envied[:, agent]
            self._envied[:, agent] = times(self._weights[:rows], own) < times(
                self._seen[:, agent], weight
            )
            self.enviers[:rows] += self._envied[:, agent]
            self._envied[agent] = times(self._own, weight) < times(self._seen[agent], self._weights)
            self.enviers[agent] = self._envied[agent].sum()


def _show_envy(run: Run, graph: _EnvyGraph, picker: int | None = None) -> None:
    if run.recording:
        names = run.instance.agents
        rows = [
            (names[agent], join_names([names[i] for i in enviers], 3) if len(enviers) else "nobody")
            for agent, enviers in enumerate(map(graph.enviers_of, run.agents))
        ]
        marked = [] if picker is None else [picker]
        table = TableView("Who is envied", ("Person", "Envied by"), rows, marked)
        run.show(envied=table, highlight=GraphView(marked))


def _announce_picker(run: Run, graph: _EnvyGraph, agent: int) -> None:
    _show_envy(run, graph, agent)
    run.note(
        5,
        lambda: f"{run.instance.agents[agent]} picks next, as the first person whom nobody envies.",
        Question("Who picks next?", "envied"),
    )


def _announce_cycle(run: Run, graph: _EnvyGraph, cycle: list[int]) -> None:
    if run.recording:
        names = run.instance.agents
        edges = list(zip(cycle, cycle[1:] + cycle[:1], strict=True))
        _show_envy(run, graph)
        run.show(highlight=GraphView(cycle, edges))
        links = join_names([f"{names[agent]} envies {names[other]}" for agent, other in edges])
        run.note(3, f"Everyone is envied, so there is a cycle: {links}.")
        run.show(envied=None)
