"""The catalogue of every loaded plugin, as plain data."""

from collections.abc import Mapping

import attrs

from evenhand.engine import Result, default_notions, reason_to_decline
from evenhand.errors import EvenhandError
from evenhand.extending import (
    AlgorithmInfo,
    Failure,
    FormatInfo,
    NotionInfo,
    Source,
    describe_algorithm,
    describe_notion,
    registry,
)
from evenhand.files import all_formats
from evenhand.model import Instance, Kind, unsupported

_CORE = Source("core", "built in", built_in=True)


@attrs.frozen
class Catalogue:
    algorithms: Mapping[str, AlgorithmInfo] = attrs.field(factory=dict)
    notions: Mapping[str, NotionInfo] = attrs.field(factory=dict)
    formats: tuple[FormatInfo, ...] = ()
    failures: tuple[Failure, ...] = ()
    notes: tuple[str, ...] = ()

    def about(self, result: Result) -> AlgorithmInfo:
        return result.unloaded or self.algorithms[result.algorithm]

    def notions_for(self, kind: Kind) -> list[NotionInfo]:
        return [notion for notion in self.notions.values() if kind in notion.kinds]

    def notions_of(self, instance: Instance) -> list[NotionInfo]:
        """Those that can judge an instance, with the ones that every result reports first."""
        first = {name: place for place, name in enumerate(default_notions(instance))}
        listed = (n for n in self.notions_for(instance.kind) if n.is_listed_for(instance))
        able = (notion for notion in listed if not unsupported(instance, notion.supports))
        return sorted(able, key=lambda notion: first.get(notion.name, len(first)))

    def describe(self, request: str, kind: Kind) -> str:
        """A notion as people see it: "Envy-free (WEF)", with any parameters that it was given."""
        name, _, settings = request.partition(":")
        notion = self.notions[name]
        return f"{notion.title} ({notion.label(kind)}{', ' if settings else ''}{settings})"


def catalogue() -> Catalogue:
    loaded = registry()
    algorithms = {
        name: describe_algorithm(algorithm, loaded.algorithms.sources[name])
        for name, algorithm in loaded.algorithms.entries.items()
    }
    notions = {
        name: describe_notion(notion, loaded.notions.sources[name])
        for name, notion in loaded.notions.entries.items()
    }
    formats = tuple(
        FormatInfo(
            each.name,
            each.title,
            each.suffixes,
            each.read is not None,
            each.write is not None,
            loaded.formats.sources.get(each.name, _CORE),
        )
        for each in all_formats()
    )
    return Catalogue(algorithms, notions, formats, tuple(loaded.failures), tuple(loaded.notes))


def why_not(instance: Instance, name: str) -> str | None:
    """The reason that an algorithm cannot divide an instance, if there is one."""
    try:
        return reason_to_decline(registry().algorithms.get(name), instance)
    except EvenhandError as error:
        return str(error)
