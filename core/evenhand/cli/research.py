"""The commands for researchers: plugin new, plugin check and hunt."""

import itertools
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from evenhand.cli.dividing import Output
from evenhand.cli.running import loaded, report_failures, run
from evenhand.cli.terminal import say, status_line
from evenhand.extending import OFF_VARIABLE, Document
from evenhand.files import SUFFIX, write_file
from evenhand.lab import conformance, hunting
from evenhand.lab.conformance.report import Case
from evenhand.model import AdditiveInstance
from evenhand.wording import format_factor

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
    output: Output = None,
) -> None:
    """Search for a counterexample to what a plugin declares. Exits with 1 on finding one."""
    report_failures()
    with status_line() as show:
        report = run(conformance.check_plugin, name, claims or [], time_limit, seed, progress=show)
    with _saved_first(report.counterexample, output, f"{name}-counterexample"):
        for line in report.lines():
            say(line)
    if not report.passed:
        raise typer.Exit(1)


def hunt(
    agents: Annotated[int, typer.Option("--agents", metavar="N")],
    items: Annotated[int, typer.Option("--items", metavar="M")],
    chores: Annotated[bool, typer.Option("--chores", help="Hunt for XWEF, not WEFX.")] = False,
    time_limit: Seconds = 10,
    seed: Seed = 0,
    output: Output = None,
) -> None:
    """Search for an instance whose best WEFX or XWEF factor is as bad as possible."""
    # A hunt uses built-in plugins alone.
    os.environ[OFF_VARIABLE] = "1"
    with status_line() as show:
        find = hunting.hunt("chores" if chores else "goods", agents, items, time_limit, seed, show)
    result, label = find.result, "XWEF" if chores else "WEFX"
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
