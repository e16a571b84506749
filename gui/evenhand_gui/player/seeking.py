"""Finding places in a trace. A place is a count of steps done. Nothing here may import Qt."""

import threading
from collections.abc import Callable

from evenhand.engine import judge
from evenhand.errors import CancelledError
from evenhand.model import Verdict
from evenhand.steps import Trace


def neighbour(trace: Trace, count: int, direction: int, by_item: bool) -> int:
    """The next place forwards or back; `by_item` passes over steps that move nothing."""
    place = min(max(count + direction, 0), len(trace.steps))
    while by_item and 0 < place < len(trace.steps) and not trace.steps[place - 1].changes_hands:
        place += direction
    return place


def next_at_line(trace: Trace, count: int, line: int) -> int | None:
    """The next place at a line, going round to the start if it does not come again."""
    places = [place for place, step in enumerate(trace.steps, 1) if step.line == line]
    return next((place for place in places if place > count), places[0] if places else None)


def first_break(
    trace: Trace, notion: str, cancel: threading.Event, progress: Callable[[str], None]
) -> tuple[int, Verdict] | None:
    """The first place at which a notion fails."""
    for count in range(len(trace.steps) + 1):
        if cancel.is_set():
            raise CancelledError("Cancelled.")
        if count % 200 == 0:
            progress(f"Checking step {count:,} of {len(trace.steps):,}")
        if count == 0 or trace.steps[count - 1].changes_hands:
            verdict = judge(trace.instance, trace.allocation_after(count), notion, {})
            if verdict.holds is False:
                return count, verdict
    return None
