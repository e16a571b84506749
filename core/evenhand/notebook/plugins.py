"""The loaded algorithms and notions, by name."""

from typing import Any, TypeVar

from evenhand.explaining import catalogue
from evenhand.extending import Algorithm, Checker, registry
from evenhand.model import Shown, display_of
from evenhand.notebook.sheet import Sheet

_Plugin = TypeVar("_Plugin")


class Listing(Shown, dict[str, _Plugin]):
    about: list[tuple[str, ...]]


def _listing(entries: dict[str, Any], infos: Any, meaning: str) -> Listing[Any]:
    listing: Listing[Any] = Listing(entries)
    listing.about = [
        (
            name,
            ", ".join(info.kinds),
            getattr(info, meaning),
            ", ".join(p.name for p in info.parameters),
        )
        for name, info in infos.items()
    ]
    return listing


def algorithms() -> dict[str, Algorithm]:
    """Every loaded algorithm, by name."""
    return _listing(registry().algorithms.entries, catalogue().algorithms, "guarantee")


def notions() -> dict[str, Checker]:
    """Every loaded fairness notion, by name."""
    return _listing(registry().notions.entries, catalogue().notions, "summary")


@display_of.register(Listing)
def _sheet(listing: Listing[Any]) -> Sheet:
    headings = ["name", "kinds", "promise", "parameters"]
    return Sheet(
        lead=f"{len(listing.about)} loaded",
        headings=list(map(str.capitalize, headings)),
        rows=listing.about,
        data=lambda: {"data": listing.about, "columns": headings},
    )
