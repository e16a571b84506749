"""Reading JSON with exact numbers, and without quietly dropping a repeated key."""

import json
from collections import Counter
from typing import Any

from evenhand.errors import InputError
from evenhand.wording import quoted


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        key = next(key for key, count in Counter(key for key, _ in pairs).items() if count > 1)
        raise InputError(f"The key {quoted(key)} appears twice in one object.")
    return found


def parse_json(data: bytes | str) -> Any:
    """Parse JSON, leaving every number as its text so that none is rounded."""
    try:
        return json.loads(
            data,
            parse_float=str,
            parse_int=str,
            parse_constant=str,
            object_pairs_hook=_unique_keys,
        )
    except json.JSONDecodeError as error:
        raise InputError(
            f"It is not valid JSON: {error.msg.removesuffix(' at')} "
            f"at line {error.lineno}, column {error.colno}."
        ) from None
    except UnicodeError:
        raise InputError("It is not valid JSON: the text is not UTF-8.") from None
    except RecursionError:
        raise InputError("The JSON is nested too deeply.") from None
