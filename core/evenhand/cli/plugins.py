"""The `plugins` command: what is loaded, from where, and what failed."""

from typing import Any

from evenhand.cli.dividing import AsJson
from evenhand.cli.running import loaded
from evenhand.cli.terminal import json_text, print_table, say, write
from evenhand.explaining import Catalogue
from evenhand.extending import PluginInfo, plugin_folder


def plugins(as_json: AsJson = False) -> None:
    """List the algorithms, fairness notions and file formats, and any plugin that failed."""
    catalogue = loaded()
    if as_json:
        write(json_text(_to_json(catalogue)))
        return
    print_table(
        ("Algorithm", "For", "Guarantee", "Parameters", "From"),
        (_row(info, info.guarantee) for info in catalogue.algorithms.values()),
    )
    say()
    print_table(
        ("Notion", "For", "Meaning", "Parameters", "From"),
        (_row(info, info.title + " (slow)" * info.slow) for info in catalogue.notions.values()),
    )
    say()
    print_table(
        ("Format", "Files", "Can", "From"),
        (
            (
                info.name,
                " ".join(info.suffixes),
                ", ".join(["read"] * info.reads + ["write"] * info.writes),
                info.source.origin,
            )
            for info in catalogue.formats
        ),
    )
    say()
    for failure in catalogue.failures:
        say(f"Failed: {failure.source.name} ({failure.source.origin}): {failure.reason}")
    for note in catalogue.notes:
        say(f"Note: {note}")
    say(f"Your plugin folder is {plugin_folder()}")


def _row(info: PluginInfo, meaning: str) -> tuple[str, ...]:
    parameters = ", ".join(f"{p.name}={p.default}" for p in info.parameters)
    kinds = "both" if len(info.kinds) > 1 else info.kinds[0]
    return info.name, kinds, meaning, parameters, info.source.origin


def _described(info: PluginInfo) -> dict[str, Any]:
    return {
        "name": info.name,
        "title": info.title,
        "summary": info.summary,
        "citation": info.citation,
        "kinds": info.kinds,
        "supports": sorted(info.supports),
        "parameters": [
            {"name": p.name, "default": str(p.default), "help": p.help} for p in info.parameters
        ],
        "origin": info.source.origin,
    }


def _to_json(catalogue: Catalogue) -> dict[str, Any]:
    return {
        "algorithms": [
            _described(info)
            | {
                "guarantee": info.guarantee,
                "claims": info.claims,
                "supports_rules": info.supports_rules,
            }
            for info in catalogue.algorithms.values()
        ],
        "notions": [_described(info) | {"slow": info.slow} for info in catalogue.notions.values()],
        "formats": [
            {
                "name": info.name,
                "suffixes": info.suffixes,
                "reads": info.reads,
                "writes": info.writes,
                "origin": info.source.origin,
            }
            for info in catalogue.formats
        ],
        "failures": [
            {"name": failure.source.name, "origin": failure.source.origin, "reason": failure.reason}
            for failure in catalogue.failures
        ],
        "notes": catalogue.notes,
        "folder": str(plugin_folder()),
    }
