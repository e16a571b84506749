"""The commands for people who live apart: ask, and collect."""

from pathlib import Path
from typing import Annotated

import attrs
import typer

from evenhand.cli.dividing import File, write_document
from evenhand.cli.reading import Input, reads_instance
from evenhand.cli.running import run
from evenhand.cli.terminal import say, tell
from evenhand.errors import InputError
from evenhand.extending import Document
from evenhand.files import (
    Inventory,
    Reply,
    match_reply,
    read_reply,
    unanswered,
    value_texts,
    write_requests,
)
from evenhand.model import APPRAISAL, Instance, build, terms_of
from evenhand.wording import join_names, quoted


@reads_instance
def ask(
    source: Input,
    folder: Annotated[
        Path, typer.Option("-o", "--output", metavar="FOLDER", help="Where they go.")
    ],
    file: File = None,
) -> None:
    """Write a workbook for each person to fill in. None holds anyone's values."""
    instance = source.read(file).instance
    for path in write_requests(Inventory.of(instance), folder, instance.agents):
        say(str(path))


@reads_instance
def collect(
    source: Input,
    paths: Annotated[
        list[Path], typer.Argument(metavar="FILE REPLY...", help="The table, and the workbooks.")
    ],
    output: Annotated[
        Path, typer.Option("-o", "--output", metavar="OUT", help="The filled table.")
    ],
    matches: Annotated[
        list[str] | None,
        typer.Option(
            "--match", metavar="OLD=NEW", help="A renamed item or person; OLD= leaves one out."
        ),
    ] = None,
    replace: Annotated[
        bool, typer.Option("--replace", help="Let a reply replace someone's earlier values.")
    ] = False,
) -> None:
    """Put the replies' values into the table, and say who is still missing."""
    file, replies = (None, paths) if source.example else (paths[0], paths[1:])
    if not replies:
        raise InputError("Name the table, and then at least one reply.")
    instance = source.read(file).instance
    renames = {old: new for old, _, new in (text.partition("=") for text in matches or ())}
    rows, waiting = value_texts(instance), set(unanswered(instance))
    for path in replies:
        if (reply := run(read_reply, path)) is None:
            raise InputError(f"{path.name} is not a reply: it has no column to fill in.")
        person, values = _answers(reply, instance, renames)
        name = instance.agents[person]
        row = [values.get(i, old) for i, old in enumerate(rows[person])]
        if name not in waiting and row != rows[person] and not replace:
            raise InputError(
                f"{path.name}: {name} has values already, and these differ. To use the later "
                "ones, add --replace."
            )
        rows[person] = row
        waiting.discard(name)
        _filled(instance, rows, path.name)
    write_document(Document(_filled(instance, rows, "")), output)
    missing = [name for name in instance.agents if name in waiting]
    say(f"Still missing: {join_names(missing, 30)}." if missing else "Everyone has replied.")


def _filled(instance: Instance, rows: list[list[str]], source: str) -> Instance:
    table = instance.kind, rows, instance.weights
    try:
        return build(
            *table,
            agents=instance.agents,
            items=instance.items,
            title=instance.title,
            **terms_of(instance),
        )
    except InputError as error:
        raise InputError(f"{source}: {error}") from None


def _answers(
    reply: Reply, instance: Instance, renames: dict[str, str]
) -> tuple[int, dict[int, str]]:
    reply = attrs.evolve(reply, person=renames.get(reply.person, reply.person))
    match = match_reply(reply, inventory := Inventory.of(instance))
    if match.misfit:
        raise InputError(f"{reply.file}: {match.misfit} Ask again.")
    if match.person is None:
        raise InputError(
            f"{reply.file} is from {quoted(reply.person)}, who is not in the table. "
            f'Say who that is: --match "{reply.person}=NAME".'
        )
    values, free = dict(match.values), {instance.items[place]: place for place in match.unasked}
    for name, likely in match.strays.items():
        if (new := renames.get(name)) is None or (new and new not in free):
            guess = "ITEM" if likely is None else instance.items[likely]
            raise InputError(
                f"{reply.file} has a value for {quoted(name)}, which is not in the table as it is "
                f'described there. Say which item it is, --match "{name}={guess}", or leave it '
                f'out, --match "{name}=".'
            )
        if new:
            values[free.pop(new)] = reply.values[name]
    for note in (
        *reply.notes,
        *[f"{reply.file} has no line for {join_names(list(free))}."] * bool(free),
    ):
        tell(f"Note: {note}")
    appraisals = instance.details.get(APPRAISAL, {}) if inventory.unit.takes_appraisals else {}
    nothing = "0" if instance.kind == "goods" else ""
    return match.person, {
        i: text or appraisals.get(instance.items[i], nothing) for i, text in values.items()
    }
