"""Loading plugins one at a time, so that a broken one is reported and the rest still work."""

import difflib
import functools
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Generic, TypeVar

import attrs
import pluggy

from evenhand.errors import InputError, PluginError
from evenhand.extending import hooks
from evenhand.extending.declarations import (
    DeclaredAlgorithm,
    DeclaredNotion,
    as_algorithm,
    as_notion,
)
from evenhand.extending.formats import FileFormat
from evenhand.extending.guard import describe_failure, plugin_call
from evenhand.extending.sources import Source, find_sources
from evenhand.wording import quoted

IMPORT_PATIENCE = 15.0
# The first release's names. Any later built-in gives way to a plugin that may have had it first.
_RESERVED = {
    "evenhand_algorithms": "auto weighted-picking reverse-picking round-robin envy-cycle "
    "cut-and-choose moving-knife adjusted-winner chore-round-robin best-wefx max-nash leximin",
    "evenhand_notions": "wef wefx wef1 wef-xy wwef1 wprop wpropx wprop1 wmms pareto",
    "evenhand_formats": "csv tsv xlsx workbook preflib preflib-cat fairpyx latex",
}

_Entry = TypeVar("_Entry", DeclaredAlgorithm, DeclaredNotion, FileFormat)


@attrs.frozen
class Failure:
    source: Source
    reason: str


def loading_label(source: Source) -> str:
    return f"The plugin {source.name} ({source.origin})"


def _as_format(given: object) -> FileFormat:
    if not isinstance(given, FileFormat):
        raise PluginError(f"{given!r} is not an evenhand.FileFormat.")
    return given


def _suggestion(name: str, known: Iterable[str]) -> str:
    close = difflib.get_close_matches(name, list(known), n=1)
    return f" Did you mean {close[0]}?" if close else ""


class Shelf(Generic[_Entry]):
    """The plugins of one sort, by name."""

    def __init__(self, noun: str, hook: str, adapt: Callable[[object], _Entry]) -> None:
        self.reserved = _RESERVED[hook].split()
        self.noun = noun
        self.hook = hook
        self.adapt: Callable[[object], _Entry] = adapt
        self.entries: dict[str, _Entry] = {}
        self.sources: dict[str, Source] = {}

    def get(self, wanted: object) -> _Entry:
        """An entry by name. An object of the right protocol stands for itself."""
        if not isinstance(wanted, str):
            return self.adapt(wanted)
        if wanted not in self.entries:
            if wanted.partition(":")[0] in self.entries:
                raise InputError(
                    f"Here, {wanted.partition(':')[0]} takes its parameters apart from its name: "
                    "as keywords in Python, as a Claim's arguments, or with -p."
                )
            for name, entry in self.entries.items():
                if wanted.upper() in getattr(entry, "label", {}).values():
                    raise InputError(f"{wanted.upper()} is asked for by the name {name}.")
            raise InputError(
                f"There is no {self.noun} named {quoted(wanted)}."
                f"{_suggestion(wanted, self.entries)} `evenhand plugins` lists them."
            )
        return self.entries[wanted]

    def source_of(self, entry: _Entry) -> Source | None:
        """None for an object that is not loaded, even if it has the name of one that is."""
        own = self.entries.get(entry.name)
        is_own = getattr(own, "function", own) is getattr(entry, "function", entry)
        return self.sources[entry.name] if is_own else None

    def is_built_in(self, entry: _Entry) -> bool:
        return (source := self.source_of(entry)) is not None and source.built_in

    def patience(self, entry: _Entry, seconds: float) -> float | None:
        """How long a worker waits for a plugin. Built-ins may take as long as a table needs."""
        return None if self.is_built_in(entry) else seconds


class Registry:
    """Every loaded plugin. `known_failures` names sources to leave out, by `loading_label`."""

    def __init__(self, sources: Iterable[Source], known_failures: Mapping[str, str]) -> None:
        self.algorithms = Shelf("algorithm", "evenhand_algorithms", as_algorithm)
        self.notions = Shelf("fairness notion", "evenhand_notions", as_notion)
        self.formats = Shelf("file format", "evenhand_formats", _as_format)
        self.failures: list[Failure] = []
        self.notes: list[str] = []
        self._shelves: list[Shelf[Any]] = [self.algorithms, self.notions, self.formats]
        self._manager = pluggy.PluginManager(hooks.PROJECT)
        self._manager.add_hookspecs(hooks)
        for source in sources:
            label = loading_label(source)
            if label in known_failures:
                self.failures.append(Failure(source, known_failures[label]))
                continue
            try:
                with plugin_call(label, None if source.built_in else IMPORT_PATIENCE):
                    offers = self._offers(source.load(), label)
            except PluginError as error:
                self.failures.append(Failure(source, describe_failure(error.__cause__ or error)))
            else:
                for shelf, entry in offers:
                    self._add(shelf, entry, source)

    def _offers(self, plugin: object, label: str) -> list[tuple[Shelf[Any], Any]]:
        self._check_hook_names(plugin)
        others = self._manager.get_plugins()
        self._manager.register(plugin, label)
        offers = []
        for shelf in self._shelves:
            caller = self._manager.subset_hook_caller(shelf.hook, others)
            answers = caller()
            if caller.get_hookimpls() and not (answers and isinstance(answers[0], Iterable)):
                raise PluginError(f"{shelf.hook} must return a list.")
            offers += [(shelf, shelf.adapt(entry)) for answer in answers for entry in answer]
        return offers

    def _check_hook_names(self, plugin: object) -> None:
        known = [shelf.hook for shelf in self._shelves]
        marked = []
        for name in dir(plugin):
            options = self._manager.parse_hookimpl_opts(plugin, name)
            if options is None:
                if name in known:
                    raise PluginError(f"{name} is not marked with @evenhand.hookimpl.")
            elif (options.get("specname") or name) in known or options.get("optionalhook"):
                marked.append(name)
            else:
                raise PluginError(f"there is no hook named {name}.{_suggestion(name, known)}")
        if not marked:
            raise PluginError(f"it implements none of the hooks {', '.join(known)}.")

    def _add(self, shelf: Shelf[Any], entry: Any, source: Source) -> None:
        holder = shelf.sources.get(entry.name)
        if holder is not None and holder.built_in and entry.name not in shelf.reserved:
            self.notes.append(
                f"{source.name} ({source.origin}) has its own {shelf.noun} {entry.name}, "
                "which is used in place of the built-in one."
            )
            holder = None
        if holder is not None:
            reason = (
                f"its {shelf.noun} {entry.name} was left out, because {holder.name} "
                f"({holder.origin}) already uses that name."
            )
            self.failures.append(Failure(source, reason))
        else:
            shelf.entries[entry.name] = entry
            shelf.sources[entry.name] = source


# A worker fills this in with the plugins that killed or hung its predecessors.
known_failures: dict[str, str] = {}


@functools.cache
def registry() -> Registry:
    return Registry(find_sources(), known_failures)
