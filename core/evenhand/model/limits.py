"""Size limits, checked before memory is spent."""

from evenhand.errors import InputError

MAX_AGENTS = 10_000
MAX_ITEMS = 1_000_000
MAX_COPIES = 10_000_000
MAX_VALUES = 20_000_000
MAX_FILE_BYTES = 200_000_000
MAX_DIGITS = 50
MAX_EXPONENT = 324
# Values share one denominator, so a table of unrelated fractions can outgrow any memory.
MAX_TABLE_BITS = 16_000_000_000
MAX_DENOMINATOR_BITS = 200_000


def check_size(agents: int, items: int) -> None:
    """Raise InputError if a table of this shape is past the limits."""
    for count, limit, noun in (
        (agents, MAX_AGENTS, "people"),
        (items, MAX_ITEMS, "items"),
        (agents * items, MAX_VALUES, "values"),
    ):
        if count > limit:
            raise InputError(f"The table has {count:,} {noun}; the limit is {limit:,}.")


def check_file_size(size: int) -> None:
    """Raise InputError if a file, or its unpacked content, is past the limit."""
    if size > MAX_FILE_BYTES:
        raise InputError(f"The content is larger than the limit of {MAX_FILE_BYTES // 10**6} MB.")
