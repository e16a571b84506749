"""What is known about items besides their values: a room, a description, an appraised value."""

from collections.abc import Mapping, Sequence
from typing import Any

from evenhand.errors import InputError
from evenhand.model.frozen import checked_text
from evenhand.wording import quoted

# The heading of the detail that, with money, stands in for an empty cell.
APPRAISAL = "Appraised value"
ItemDetails = tuple[tuple[str, tuple[tuple[str, str], ...]], ...]


def checked_details(given: Any, items: Sequence[str]) -> ItemDetails:
    """From `{heading: {item: text}}`, in the table's order, and without what is empty."""
    if not given:
        return ()
    if not isinstance(given, Mapping) or not all(isinstance(v, Mapping) for v in given.values()):
        raise InputError("The details must map each heading to a mapping from items to text.")
    details = []
    for key, entries in given.items():
        heading = checked_text(key, "The heading of a detail")
        texts = {str(item): text for item, text in entries.items() if text not in (None, "")}
        if strangers := texts.keys() - set(items):
            raise InputError(
                f"{quoted(heading)} is given for {quoted(min(strangers))}, which is no item."
            )
        listed = [(i, checked_text(texts[i], f"{heading} of {i}")) for i in items if i in texts]
        details += [(heading, tuple(listed))] * bool(listed)
    return tuple(details)
