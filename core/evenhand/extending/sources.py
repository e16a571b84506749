"""Finding plugins without importing them: entry points, and files in the plugin folders."""

import importlib.metadata
import os
import sys
import types
from contextlib import suppress
from pathlib import Path

import attrs

from evenhand.errors import PluginError
from evenhand.extending.folders import plugin_folder
from evenhand.extending.hooks import PROJECT

PATH_VARIABLE = "EVENHAND_PLUGIN_PATH"
OFF_VARIABLE = "EVENHAND_NO_PLUGINS"


@attrs.frozen
class Source:
    """One place that plugins come from: a module named by an entry point, or a file."""

    name: str
    origin: str
    built_in: bool = False
    target: str | None = None
    fault: str | None = None

    def load(self) -> object:
        if self.fault is not None:
            raise PluginError(self.fault)
        if self.target is not None:
            return importlib.metadata.EntryPoint(self.name, self.target, PROJECT).load()
        # Compiled afresh each time, because cached bytecode can miss a quick edit.
        module = types.ModuleType(f"evenhand_plugin_file_{Path(self.origin).stem}")
        module.__file__ = self.origin
        sys.modules[module.__name__] = module
        exec(compile(Path(self.origin).read_bytes(), self.origin, "exec"), module.__dict__)
        return module


def third_party_enabled() -> bool:
    return os.environ.get(OFF_VARIABLE, "") in ("", "0")


def find_sources() -> list[Source]:
    """Built-in sources come first, so that their names are known when the others load."""
    sources = [*_entry_points(), *_files()]
    return [source for source in sources if source.built_in or third_party_enabled()]


def _entry_points() -> list[Source]:
    """Each package is read apart, so that one with damaged metadata costs only its own plugins."""
    found: dict[str, list[Source]] = {}
    for package in importlib.metadata.distributions():
        with suppress(OSError, ValueError, KeyError):
            if f"[{PROJECT}]" in (package.read_text("entry_points.txt") or ""):
                # Of two installed copies, the first is the one that gets imported.
                name = package.name or "?"
                found.setdefault(name.lower(), _offered_by(package, name))
    sources = (source for offered in found.values() for source in offered)
    return sorted(sources, key=lambda source: (not source.built_in, source.origin, source.name))


def _offered_by(package: importlib.metadata.Distribution, name: str) -> list[Source]:
    built_in = name == PROJECT
    origin = "built in" if built_in else f"package {name} {package.version}"
    try:
        points = package.entry_points.select(group=PROJECT)
    except (TypeError, ValueError, AssertionError):
        return [Source(name, origin, built_in, fault="its entry_points.txt is malformed.")]
    return [Source(point.name, origin, built_in, point.value) for point in points]


def _files() -> list[Source]:
    # An empty entry would mean the working directory, which must never supply code unasked.
    named = [entry for entry in os.environ.get(PATH_VARIABLE, "").split(os.pathsep) if entry]
    folders = dict.fromkeys(Path(f).expanduser().resolve() for f in [str(plugin_folder()), *named])
    return [
        Source(path.name, str(path))
        for folder in folders
        for path in ([folder] if os.path.isfile(folder) else sorted(folder.glob("*.py")))
        if not path.name.startswith((".", "_"))
    ]
