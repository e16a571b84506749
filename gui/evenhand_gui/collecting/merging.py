"""Putting the replies' values into a draft."""

from evenhand_gui.state import edits
from evenhand_gui.state.draft import Draft

# For each person, their cells as typed, by item.
Answers = dict[int, dict[int, str]]
# For each new item, its details.
Added = dict[str, dict[str, str]]


def with_replies(
    draft: Draft, answers: Answers, added: Added
) -> tuple[Draft, dict[tuple[int, int], str]]:
    """The draft, and the cells that were typed into it."""
    if added:
        places = enumerate(added.values(), len(draft.items))
        details = {(h, item): text for item, texts in places for h, text in texts.items()}
        draft = edits.set_details(edits.add_items(draft, len(added), list(added)), details)
    cells = {}
    for person, values in answers.items():
        # An empty reply accepts every appraisal, and must not look like no reply.
        accepts = not any(values.values()) and not draft.has_answered(person)
        for item, text in values.items():
            # An answer of nothing is written as 0, to tell it from an item that was never asked.
            nothing = (
                draft.appraisal(item) * accepts
                if draft.appraisal(item)
                else "0" * (draft.kind == "goods")
            )
            cells[person, item] = text or nothing
    return edits.set_cells(draft, cells), cells
