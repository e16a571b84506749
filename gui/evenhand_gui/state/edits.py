"""Every change that can be made to a draft. Each returns a new one; positions count from 0."""

import itertools
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import TypeVar

import attrs
import numpy as np

import evenhand
from evenhand.errors import InputError
from evenhand.model import (
    APPRAISAL,
    Kind,
    Money,
    Terms,
    check_size,
    drawn_order,
    money_of,
    one_currency,
)
from evenhand.wording import quoted
from evenhand_gui.state.draft import Draft
from evenhand_gui.state.entries import SHARE, Item, Person

_Entry = TypeVar("_Entry", Person, Item)


def _fresh_names(pattern: str, taken: Iterable[Person | Item], start: int, count: int) -> list[str]:
    used = {entry.name for entry in taken}
    names = (pattern.replace("\0", str(number)) for number in itertools.count(start))
    return list(itertools.islice((name for name in names if name not in used), count))


def set_cells(draft: Draft, cells: Mapping[tuple[int, int], str]) -> Draft:
    """Type into cells, keyed by (person, item); the item SHARE is the person's share."""
    people, rows = list(draft.people), {}
    for (person, item), text in cells.items():
        if item == SHARE:
            people[person] = attrs.evolve(people[person], share=text.strip())
            continue
        row = people[person].id
        if row not in rows:
            rows[row] = dict(draft.typed.get(row, {}))
        rows[row][draft.items[item].id] = text.strip()
    return attrs.evolve(draft, people=tuple(people), typed={**draft.typed, **rows})


def add_people(draft: Draft, count: int = 1, names: Sequence[str] = ()) -> Draft:
    check_size(len(draft.people) + count, len(draft.items))
    names = names or _fresh_names("Person \0", draft.people, len(draft.people) + 1, count)
    # Beside shares such as 1/3, a share of 1 would be the largest by far.
    shares = {draft.weight(position): person.share for position, person in enumerate(draft.people)}
    small = [weight for weight in shares if isinstance(weight, Fraction) and weight < 1]
    share = shares[min(small)] if small else "1"
    added = tuple(
        Person(number, name, share) for number, name in enumerate(names, draft.next_person)
    )
    return attrs.evolve(draft, people=draft.people + added, next_person=added[-1].id + 1)


def add_items(draft: Draft, count: int = 1, names: Sequence[str] = ()) -> Draft:
    check_size(len(draft.people), len(draft.items) + count)
    pattern = "Item \0" if draft.kind == "goods" else "Chore \0"
    names = names or _fresh_names(pattern, draft.items, len(draft.items) + 1, count)
    added = tuple(map(Item, itertools.count(draft.next_item), names))
    return attrs.evolve(draft, items=draft.items + added, next_item=added[-1].id + 1)


def set_copies(draft: Draft, counts: Mapping[int, int]) -> Draft:
    """Say how many there are of some items."""
    every = dict(enumerate(draft.copies.tolist())) | dict(counts)
    copies = {str(draft.items[item].id): count for item, count in every.items() if count > 1}
    return attrs.evolve(draft, terms=draft.terms | {"copies": copies})


def remove(draft: Draft, people: Collection[int] = (), items: Collection[int] = ()) -> Draft:
    gone = {draft.people[person].id for person in people}
    dropped = {draft.items[item].id for item in items}
    return attrs.evolve(
        draft,
        people=tuple(person for person in draft.people if person.id not in gone),
        items=tuple(item for item in draft.items if item.id not in dropped),
        forbidden=frozenset((p, i) for p, i in draft.forbidden if not (p in gone or i in dropped)),
        pinned={i: p for i, p in draft.pinned.items() if not (p in gone or i in dropped)},
    )


def _renamed(entries: tuple[_Entry, ...], position: int, name: str) -> tuple[_Entry, ...]:
    listed = list(entries)
    listed[position] = attrs.evolve(listed[position], name=name.strip())
    return tuple(listed)


def rename_person(draft: Draft, person: int, name: str) -> Draft:
    return attrs.evolve(draft, people=_renamed(draft.people, person, name))


def rename_item(draft: Draft, item: int, name: str) -> Draft:
    return attrs.evolve(draft, items=_renamed(draft.items, item, name))


def _moved(entries: tuple[_Entry, ...], start: int, end: int) -> tuple[_Entry, ...]:
    listed = list(entries)
    listed.insert(end, listed.pop(start))
    return tuple(listed)


def move_person(draft: Draft, start: int, end: int) -> Draft:
    return attrs.evolve(draft, people=_moved(draft.people, start, end))


def move_item(draft: Draft, start: int, end: int) -> Draft:
    return attrs.evolve(draft, items=_moved(draft.items, start, end))


def toggle_pin(draft: Draft, person: int, item: int) -> Draft:
    who, what = draft.people[person].id, draft.items[item].id
    quotas, further = list(draft.quotas), draft.further_promise(person, item)
    if further in quotas or (draft.copies[item] > 1 and draft.pinned.get(what, who) != who):
        kept = [quota for quota in quotas if quota != further] + [further] * (further not in quotas)
        terms = draft.terms | Terms(quotas=tuple(kept))
        return attrs.evolve(draft, terms=terms, forbidden=draft.forbidden - {(who, what)})
    pinned = {other: owner for other, owner in draft.pinned.items() if other != what}
    if draft.pinned.get(what) != who:
        pinned[what] = who
    return attrs.evolve(draft, pinned=pinned, forbidden=draft.forbidden - {(who, what)})


def toggle_ban(draft: Draft, person: int, item: int) -> Draft:
    who, what = draft.people[person].id, draft.items[item].id
    pinned = {
        other: owner for other, owner in draft.pinned.items() if (owner, other) != (who, what)
    }
    return attrs.evolve(draft, pinned=pinned, forbidden=draft.forbidden ^ {(who, what)})


def set_details(draft: Draft, cells: Mapping[tuple[str, int], str]) -> Draft:
    """Type into details, keyed by (heading, item). A new heading starts a new detail."""
    details = {heading: dict(texts) for heading, texts in draft.all_details.items()}
    for (heading, item), text in cells.items():
        details.setdefault(heading, {})[str(draft.items[item].id)] = text.strip()
    return attrs.evolve(draft, terms=draft.terms | Terms(details=details))


def only_describes(old: Draft, new: Draft) -> bool:
    """Whether an edit touched nothing but details on which no value rests."""
    fields = (field.name for field in attrs.fields(Draft) if field.name != "terms")

    def bearing(draft: Draft) -> dict[str, object]:
        return {**draft.terms, "details": draft.all_details.get(APPRAISAL)}

    is_same = all(getattr(old, name) is getattr(new, name) for name in fields)
    return is_same and bearing(old) == bearing(new)


def rename_detail(draft: Draft, heading: str, new: str | None) -> Draft:
    """With no new heading, the detail is removed."""
    details = draft.all_details
    if new in details and new != heading:
        raise InputError(f"There is a detail named {quoted(new)} already.")
    pairs = ((new if old == heading else old, texts) for old, texts in details.items())
    return attrs.evolve(draft, terms=draft.terms | Terms(details={h: t for h, t in pairs if h}))


def draw_lots(draft: Draft, seed: int) -> Draft:
    order = drawn_order([person.name for person in draft.people], seed)
    return attrs.evolve(draft, people=tuple(draft.people[person] for person in order))


def renumber_people(draft: Draft, ids: Sequence[int]) -> Draft:
    """Give the people other ids, and so other colours."""
    new = {person.id: number for person, number in zip(draft.people, ids, strict=True)}
    based = [old for old in new if old < len(draft.base)]
    base = np.zeros((max(ids) + 1 if based else 0, draft.base.shape[1]), draft.base.dtype)
    base[[new[old] for old in based]] = draft.base[based]
    return attrs.evolve(
        draft,
        people=tuple(attrs.evolve(person, id=new[person.id]) for person in draft.people),
        base=base,
        typed={new[old]: cells for old, cells in draft.typed.items() if old in new},
        next_person=max(ids) + 1,
        terms=Terms(),
    ).under(draft.named_terms())


def share_as_cash(draft: Draft, item: int, amount: Fraction, currency: str) -> Draft:
    """Take out an item that is really a sum of money, and add it to the cash."""
    money = draft.money or Money(currency=currency)
    details = ", ".join(
        f"{h} {t}" if t.isdigit() else t for h, t in draft.details(item).items() if h != APPRAISAL
    )
    source = f"{draft.items[item].name}{f' ({details})' * bool(details)}, {money.format(amount)}"
    sources = "; ".join(filter(None, (money.note, source)))
    terms = draft.terms | Terms(money=attrs.evolve(money, cash=money.cash + amount, note=sources))
    return remove(attrs.evolve(draft, terms=terms), items=[item])


def new_draft(kind: Kind, people: Sequence[tuple[str, str]], items: Sequence[str]) -> Draft:
    draft = add_people(Draft(kind), len(people), [name for name, _ in people])
    draft = add_items(draft, len(items), items) if items else draft
    return set_cells(draft, {(person, SHARE): share for person, (_, share) in enumerate(people)})


def random_draft(kind: Kind, people: int, items: int, seed: int) -> Draft:
    check_size(people, items)
    random = np.random.default_rng(seed)
    make = evenhand.goods if kind == "goods" else evenhand.chores
    names = [f"Person {number}" for number in range(1, people + 1)]
    values, shares = random.integers(1, 101, (people, items)), random.integers(1, 6, people)
    return Draft.of(make(values, shares, agents=names))


def set_currency(draft: Draft, sign: str) -> Draft:
    money = attrs.evolve(money_of(draft), currency=sign)
    return attrs.evolve(draft, terms=draft.terms | Terms(money=money))


def follow_the_sign(draft: Draft, typed: Iterable[str]) -> Draft:
    """Whoever types £ means pounds. A mixture of signs settles nothing."""
    with suppress(InputError):
        if draft.money and (sign := one_currency(typed)) not in ("", draft.money.currency):
            return set_currency(draft, sign)
    return draft
