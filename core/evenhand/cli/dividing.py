"""The commands that work on an instance: solve, check, trace and convert."""

from pathlib import Path
from typing import Annotated

import attrs
import typer

from evenhand.cli.reading import Input, reads_instance
from evenhand.cli.running import loaded, run
from evenhand.cli.telling import print_outcome, print_trace
from evenhand.cli.terminal import json_text, status_line, tell, write
from evenhand.engine import (
    DEFAULT_ALGORITHM,
    Result,
    default_notions,
    divide,
    judge,
    parse_request,
    validate_request,
    why_not_judged,
)
from evenhand.errors import CancelledError, InputError
from evenhand.explaining import REPORT_SUFFIXES, Outcome, outcome_json, report_html
from evenhand.extending import Document, parse_assignments
from evenhand.files import parse_json, read_bytes, write_atomically, write_file
from evenhand.model import Allocation, Instance, Verdict, allocate, drawn_order, reordered

File = Annotated[Path | None, typer.Argument(metavar="FILE", help="A table or a saved document.")]
AlgorithmName = Annotated[
    str, typer.Option("-a", "--algorithm", metavar="NAME", help="`evenhand plugins` lists them.")
]
Parameters = Annotated[
    list[str] | None,
    typer.Option("-p", "--parameter", metavar="KEY=VALUE", help="A parameter of the algorithm."),
]
TimeLimit = Annotated[
    float | None,
    typer.Option("--time-limit", metavar="S", help="Seconds for each search or slow check."),
]
Checks = Annotated[
    list[str] | None,
    typer.Option(
        "--check", metavar="NOTION", help="Also judge by this: pareto, or wefx:threshold=0.9."
    ),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Output = Annotated[Path | None, typer.Option("-o", "--output", metavar="OUT", help="Write a file.")]


@reads_instance
def solve(
    source: Input,
    file: File = None,
    algorithm: AlgorithmName = DEFAULT_ALGORITHM,
    parameters: Parameters = None,
    time_limit: TimeLimit = None,
    checks: Checks = None,
    as_json: AsJson = False,
    output: Output = None,
    lots: Annotated[
        int | None,
        typer.Option(
            "--lots", metavar="SEED", min=0, help="Draw lots for the order that settles ties."
        ),
    ] = None,
    private: Annotated[
        bool, typer.Option("--private", help="Leave everyone's values out of an .html report.")
    ] = False,
) -> None:
    """Divide, and say how fair the result is. OUT may be .html, .json, .csv, .xlsx or .evenhand."""
    if private and not (output and output.suffix.lower() in REPORT_SUFFIXES):
        raise InputError("Only a report can leave the values out. Name one, as in -o report.html.")
    document = source.read(file)
    instance = document.instance
    if lots is not None:
        instance = reordered(instance, drawn_order(instance.agents, lots))
    for request in checks or ():
        run(validate_request, request, instance.kind)
    writable = (
        *REPORT_SUFFIXES,
        ".json",
        *(s for f in loaded().formats if f.writes for s in f.suffixes),
    )
    if output is not None and not output.name.lower().endswith(writable):
        raise InputError(
            f"Evenhand cannot write {output.name}. It can write {', '.join(writable)}."
        )
    result = _divide(instance, algorithm, parameters, time_limit)
    outcome = _judged(instance, result.allocation, checks, time_limit, result)
    outcome = attrs.evolve(outcome, lots=document.lots if lots is None else lots)
    # The file comes first, and the division is printed even if the file cannot be written.
    try:
        if output is not None:
            _write_outcome(outcome, output, private)
    finally:
        _print(outcome, as_json)
    _exit_if_broken(outcome)


@reads_instance
def check(
    source: Input,
    file: File = None,
    bundles: Annotated[
        Path | None,
        typer.Argument(metavar="ALLOCATION.json", help="`solve --json` output, or its bundles."),
    ] = None,
    checks: Checks = None,
    time_limit: TimeLimit = None,
    as_json: AsJson = False,
) -> None:
    """Judge a division that you already have."""
    file, bundles = source.split(file, bundles, "ALLOCATION.json")
    instance = source.read(file).instance
    _print(_judged(instance, _read_allocation(instance, bundles), checks, time_limit), as_json)


@reads_instance
def trace(
    source: Input,
    file: File = None,
    algorithm: AlgorithmName = DEFAULT_ALGORITHM,
    parameters: Parameters = None,
    time_limit: TimeLimit = None,
    as_json: AsJson = False,
    output: Output = None,
) -> None:
    """Show an algorithm's steps. OUT.html is a page that steps with the arrow keys."""
    if output is not None and output.suffix.lower() not in REPORT_SUFFIXES:
        raise InputError(f"A trace is written as a web page, so {output.name} must end in .html.")
    instance = source.read(file).instance
    result = _divide(instance, algorithm, parameters, time_limit, trace=True)
    assert result.trace is not None
    outcome = _judged(instance, result.allocation, None, None, result)
    if output is not None:
        from evenhand.teaching import lecture_html

        write_atomically(output, run(lecture_html, result).encode())
        tell(f"Wrote {output}.")
    if as_json:
        write(json_text(result.trace.to_json()))
    elif output is None:
        print_trace(result.trace)
        print_outcome(outcome)
    for warning in outcome.warnings:
        tell(warning)
    _exit_if_broken(outcome)


@reads_instance
def convert(
    source: Input,
    file: File = None,
    output: Annotated[
        Path | None, typer.Argument(metavar="OUT", help="Its suffix chooses the format.")
    ] = None,
) -> None:
    """Write a table in another format."""
    file, output = source.split(file, output, "OUT")
    write_document(source.read(file), output)


def _divide(
    instance: Instance,
    algorithm: str,
    parameters: list[str] | None,
    time_limit: float | None,
    trace: bool = False,
) -> Result:
    settings = parse_assignments(parameters or [])
    with status_line() as show:
        return run(
            divide,
            instance,
            algorithm,
            settings,
            time_limit=time_limit,
            trace=trace,
            progress=show,
        )


def _judged(
    instance: Instance,
    allocation: Allocation,
    checks: list[str] | None,
    time_limit: float | None,
    result: Result | None = None,
) -> Outcome:
    claims = result.claims if result else ()
    settled = {
        claim.notion: claim.verdict
        for claim in claims
        if claim.kept is not None and claim.notion.partition(":")[0] in loaded().notions
    }
    verdicts = {}
    for request in dict.fromkeys([*default_notions(instance), *settled, *(checks or ())]):
        notion = loaded().notions.get(parse_request(request)[0])
        if notion is not None and (reason := why_not_judged(instance, notion.supports)):
            settled[request] = Verdict(None, text=reason)
        try:
            if request not in settled:
                with status_line() as show:
                    show(f"Checking {request}")
                    settled[request] = run(
                        judge, instance, allocation, *parse_request(request), time_limit
                    )
        except (KeyboardInterrupt, CancelledError):
            # The division is not to be lost; the remaining slow checks get no time.
            settled[request], time_limit = Verdict(None, text="The check was interrupted."), 0
        verdicts[request] = settled[request]
    return Outcome(instance, allocation, verdicts, loaded(), result)


def _print(outcome: Outcome, as_json: bool) -> None:
    for warning in outcome.warnings:
        tell(warning)
    if as_json:
        write(json_text(outcome_json(outcome)))
    else:
        print_outcome(outcome)


def _exit_if_broken(outcome: Outcome) -> None:
    if outcome.result is not None and outcome.result.broken_claims:
        raise typer.Exit(1)


def _read_allocation(instance: Instance, path: Path) -> Allocation:
    data = read_bytes(path)
    try:
        parsed = parse_json(data)
        if not isinstance(parsed, dict):
            raise InputError("It must be an object that maps each person to a list of items.")
        if not isinstance(parsed.get("bundles"), dict):
            parsed = {"bundles": parsed}
        _note_differences(instance, parsed)
        payments, sold = parsed.get("payments"), parsed.get("sold")
        if instance.money and payments is None:
            tell("Note: the division names no payments, so the fairest were worked out for it.")
        return allocate(instance, parsed["bundles"], payments=payments, sold=sold)
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None


def _note_differences(instance: Instance, solved: dict[str, object]) -> None:
    """Forgetting --weights or --chores here would quietly judge another problem."""
    if solved.get("kind", instance.kind) != instance.kind:
        tell(
            f"Note: this division was made for {solved['kind']}, and is judged as {instance.kind}."
        )
    weights = dict(zip(instance.agents, map(str, instance.weights), strict=True))
    if solved.get("weights", weights) != weights:
        tell("Note: this division was made with other weights. Use --weights to judge by those.")


def _write_outcome(outcome: Outcome, path: Path, private: bool) -> None:
    if path.suffix.lower() in REPORT_SUFFIXES:
        write_atomically(path, report_html(outcome, private=private).encode())
    elif path.suffix.lower() == ".json":
        write_atomically(path, json_text(outcome_json(outcome)).encode())
    else:
        write_document(outcome.to_document(), path)


def write_document(document: Document, path: Path) -> None:
    for note in run(write_file, document, path):
        tell(f"Note: {note}")
