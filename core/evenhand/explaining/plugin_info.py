"""What the plugins declare, as plain data for a process that does not import them."""

from collections.abc import Mapping

import attrs

from evenhand.engine import Result, default_notions, reason_to_decline
from evenhand.errors import EvenhandError
from evenhand.extending import DeclaredAlgorithm, Failure, Parameter, Source, registry
from evenhand.files import all_formats
from evenhand.model import Feature, Instance, Kind, unsupported

_CORE = Source("core", "built in", built_in=True)


@attrs.frozen(kw_only=True)
class PluginInfo:
    name: str
    title: str
    summary: str
    citation: str
    kinds: tuple[Kind, ...]
    parameters: tuple[Parameter, ...]
    supports: frozenset[Feature]
    source: Source


@attrs.frozen(kw_only=True)
class AlgorithmInfo(PluginInfo):
    pseudocode: tuple[str, ...]
    claims: tuple[str, ...]
    guarantee: str
    supports_rules: bool
    time_limit: float | None


@attrs.frozen(kw_only=True)
class NotionInfo(PluginInfo):
    labels: Mapping[Kind, str]
    slow: bool
    listed_with: frozenset[Feature]

    def is_listed_for(self, instance: Instance) -> bool:
        return not self.listed_with or bool(self.listed_with & instance.features)

    def label(self, kind: Kind) -> str:
        return self.labels[kind] or self.name


@attrs.frozen
class FormatInfo:
    name: str
    title: str
    suffixes: tuple[str, ...]
    reads: bool
    writes: bool
    source: Source


@attrs.frozen
class Catalogue:
    algorithms: Mapping[str, AlgorithmInfo] = attrs.field(factory=dict)
    notions: Mapping[str, NotionInfo] = attrs.field(factory=dict)
    formats: tuple[FormatInfo, ...] = ()
    failures: tuple[Failure, ...] = ()
    notes: tuple[str, ...] = ()

    def about(self, result: Result) -> AlgorithmInfo:
        if result.unloaded is None:
            return self.algorithms[result.algorithm]
        return describe_algorithm(result.unloaded, Source(result.algorithm, "an object"))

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


def _claims(algorithm: DeclaredAlgorithm) -> tuple[str, ...]:
    return tuple(
        f"{claim.name} {claim.condition or ('in some cases' if claim.when else '')}".strip()
        for claim in algorithm.claims
    )


_COMMON = [field.name for field in attrs.fields(PluginInfo) if field.name != "source"]


def describe_algorithm(algorithm: DeclaredAlgorithm, source: Source) -> AlgorithmInfo:
    return AlgorithmInfo(
        **{field: getattr(algorithm, field) for field in _COMMON},
        source=source,
        pseudocode=algorithm.pseudocode,
        claims=_claims(algorithm),
        guarantee=algorithm.guarantee or f"{'; '.join(_claims(algorithm)) or 'None'}.",
        supports_rules=algorithm.supports_rules,
        time_limit=algorithm.time_limit,
    )


def catalogue() -> Catalogue:
    loaded = registry()
    algorithms = {
        name: describe_algorithm(algorithm, loaded.algorithms.sources[name])
        for name, algorithm in loaded.algorithms.entries.items()
    }
    notions = {
        name: NotionInfo(
            **{field: getattr(notion, field) for field in _COMMON},
            source=loaded.notions.sources[name],
            labels=notion.label,
            slow=notion.slow,
            listed_with=notion.listed_with,
        )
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
