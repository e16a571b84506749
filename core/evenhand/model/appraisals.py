"""What an appraiser said that items are worth."""

from contextlib import suppress
from fractions import Fraction

from evenhand.errors import InputError
from evenhand.model.details import APPRAISAL
from evenhand.model.exact import to_exact
from evenhand.model.protocols import Instance


def appraised_values(instance: Instance) -> dict[str, Fraction]:
    """Those that are numbers, and so stand in where someone gives no value."""
    numbers = {}
    for item, text in instance.details.get(APPRAISAL, {}).items():
        with suppress(InputError):
            numbers[item] = to_exact(text)
    return numbers
