"""What a plugin declares, as plain data for a process that does not import it."""

from collections.abc import Mapping

import attrs

from evenhand.extending.declarations import DeclaredAlgorithm, DeclaredNotion
from evenhand.extending.parameters import Parameter
from evenhand.extending.sources import Source
from evenhand.model import Feature, Instance, Kind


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


def describe_notion(notion: DeclaredNotion, source: Source) -> NotionInfo:
    return NotionInfo(
        **{field: getattr(notion, field) for field in _COMMON},
        source=source,
        labels=notion.label,
        slow=notion.slow,
        listed_with=notion.listed_with,
    )
