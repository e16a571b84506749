"""The commands for researchers: plugin new, plugin check and hunt."""

import itertools
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from evenhand.cli.dividing import Output
from evenhand.cli.running import loaded, report_failures, run
from evenhand.cli.terminal import say, status_line
from evenhand.errors import PluginError
from evenhand.extending import OFF_VARIABLE, Document, parse_assignments, plugin_folder
from evenhand.files import SUFFIX, write_file
from evenhand.lab import conformance
from evenhand.lab.case import Case
from evenhand.lab.hunting.conflicts import find_conflict
from evenhand.lab.hunting.worst_factor import hunt_worst_factor
from evenhand.lab.watching import Follower
from evenhand.model import AdditiveInstance, Kind
from evenhand.wording import format_factor, join_names

Seconds = Annotated[float, typer.Option("--time-limit", metavar="S", help="Seconds to search.")]
Seed = Annotated[int, typer.Option("--seed", metavar="K", help="Another seed tries other cases.")]

plugin = typer.Typer(
    help="Start a plugin, or test one.", no_args_is_help=True, rich_markup_mode=None
)


@plugin.command()
def new(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="It names the algorithm.")],
) -> None:
    """Write a working plugin package: an algorithm, a fairness notion and tests."""
    from evenhand.lab.scaffold import write_plugin

    name, module = write_plugin(folder, [*loaded().algorithms, *loaded().notions])
    say(f"Wrote {folder / module}.py, with its tests. Next:")
    if getattr(sys, "frozen", False):
        say(f"copy {module}.py into {plugin_folder()}", indent=4)
    else:
        say(f'pip install -e "{folder.resolve()}"', indent=4)
    say(f"evenhand plugin check {name}", indent=4)


@plugin.command()
def check(
    name: Annotated[str, typer.Argument(metavar="NAME", help="An algorithm or a notion.")],
    claims: Annotated[
        list[str] | None,
        typer.Option("--claim", metavar="NOTION", help="Try a claim that it does not make."),
    ] = None,
    time_limit: Seconds = conformance.TIME_LIMIT,
    seed: Seed = 0,
    agents: Annotated[
        int | None, typer.Option("--agents", metavar="N", help="The most agents in a case.")
    ] = None,
    items: Annotated[
        int | None,
        typer.Option("--items", metavar="M", help="The most items, however slow that may be."),
    ] = None,
    parameters: Annotated[
        list[str] | None,
        typer.Option("-p", "--parameter", metavar="KEY=VALUE", help="Hold a parameter fixed."),
    ] = None,
    output: Output = None,
) -> None:
    """Search for a counterexample to what a plugin declares. Exits with 1 on finding one."""
    report_failures()
    fixed = parse_assignments(parameters or [])
    with status_line() as show:
        try:
            report = run(
                conformance.check_plugin,
                *(name, claims or [], time_limit, seed),
                agents=agents,
                items=items,
                parameters=fixed,
                progress=(follower := Follower(show)),
            )
        except PluginError as error:
            if follower.case is None:
                raise
            is_algorithm = name in loaded().algorithms
            report = conformance.Report.of_loss(name, is_algorithm, str(error), follower.case)
    with _saved_first(report.counterexample, output, f"{name}-counterexample"):
        for line in report.lines():
            say(line)
    if not report.passed:
        raise typer.Exit(1)


def hunt(
    agents: Annotated[int, typer.Option("--agents", metavar="N")],
    items: Annotated[int, typer.Option("--items", metavar="M")],
    notions: Annotated[
        list[str] | None,
        typer.Option("--notion", metavar="NOTION", help="One that allocations must meet."),
    ] = None,
    chores: Annotated[bool, typer.Option("--chores", help="Hunt among chores.")] = False,
    time_limit: Seconds = 10,
    seed: Seed = 0,
    output: Output = None,
) -> None:
    """Search for an instance on which no allocation meets all the notions.

    With none named, search for one whose best WEFX or XWEF factor is as bad as possible.
    """
    kind: Kind = "chores" if chores else "goods"
    if notions:
        _hunt_conflict(notions, kind, agents, items, time_limit, seed, output)
    else:
        _hunt_worst_factor(kind, agents, items, time_limit, seed, output)


def _hunt_conflict(
    notions: list[str],
    kind: Kind,
    agents: int,
    items: int,
    seconds: float,
    seed: int,
    output: Path | None,
) -> None:
    report_failures()
    with status_line() as show, Follower(show) as follower:
        found = run(find_conflict, notions, kind, agents, items, seconds, seed, progress=follower)
    wanted = join_names(notions, len(notions))
    if found.instance is None:
        say(f"None of the {found.tried:,} instances tried rules out {wanted}. That is no proof.")
        return
    with _saved_first(Document(found.instance), output, f"hunt-{agents}x{items}"):
        say(
            f"No allocation of this instance meets {wanted}, confirmed exactly on all "
            f"{found.allocations:,}."
        )
        for line in Case(found.instance).lines():
            say(line, indent=2)
        for notion, count in zip(notions, found.meeting, strict=True) if notions[1:] else ():
            say(f"{notion} alone is met by {count:,}.")


def _hunt_worst_factor(
    kind: Kind, agents: int, items: int, seconds: float, seed: int, output: Path | None
) -> None:
    # It uses built-in plugins alone.
    os.environ[OFF_VARIABLE] = "1"
    with status_line() as show:
        find = hunt_worst_factor(kind, agents, items, seconds, seed, show)
    result, label = find.result, "WEFX" if kind == "goods" else "XWEF"
    all_fair = f"Each of the {find.tried:,} instances tried has a {label} division."
    if find.verdict.holds and output is None:
        say(all_fair)
        return
    assert isinstance(result.instance, AdditiveInstance)
    document = Document(result.instance, result.allocation, algorithm=result.algorithm)
    with _saved_first(document, output, f"hunt-{agents}x{items}"):
        if find.verdict.holds:
            say(all_fair)
        proof = "confirmed exactly" if result.optimal else "not confirmed to be the best"
        say(f"Best {label} factor: {format_factor(find.verdict.factor)}, {proof}.")
        for line in Case(result.instance, allocation=result.allocation).lines():
            say(line, indent=2)
        say(find.verdict.text)


@contextmanager
def _saved_first(document: Document | None, path: Path | None, stem: str) -> Iterator[None]:
    """Save a find, then let it be printed whether or not that worked."""
    if document is None:
        yield
        return
    # With no path given, a name that overwrites nothing.
    names = (Path(f"{stem}{f'-{n}' if n > 1 else ''}{SUFFIX}") for n in itertools.count(1))
    path = path or next(name for name in names if not name.exists())
    try:
        notes = run(write_file, document, path)
    finally:
        yield
    say(" ".join([f"Saved. To look into it, run: evenhand-gui {path}", *notes]))
