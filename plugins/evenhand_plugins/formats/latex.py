"""An instance as a LaTeX table, which needs no package."""

from collections.abc import Sequence
from itertools import starmap

from evenhand import Document
from evenhand_plugins.formats.tables.writing import cash_received, number_rows

_ESCAPES = str.maketrans(
    {
        **{sign: f"\\{sign}" for sign in "&%$#_{}"},
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        # At the start of a row, these would be read as part of the line break before it.
        "[": "{[}",
        "*": "{*}",
        **dict.fromkeys(map(chr, [*range(32), 0x7F]), " "),
    }
)


def write_latex(document: Document) -> bytes:
    """A box marks each value whose item the person has."""
    instance, division = document.instance, document.allocation
    paid = cash_received(instance, division)
    cash = ["Receives"] * bool(paid)

    def row(texts: list[str], numbers: Sequence[str] = ()) -> str:
        return " & ".join([*(text.translate(_ESCAPES) for text in texts), *numbers]) + r" \\"

    def person(agent: int, numbers: list[str]) -> str:
        weight, *values = numbers
        counts = division.counts[agent].tolist() if division else [0] * len(values)
        received = paid[agent : agent + 1]
        return row([instance.agents[agent]], [weight, *map(_marked, values, counts), *received])

    corner = "Person (chores)" if instance.kind == "chores" else "Person"
    copies = row(["Copies", "", *map(str, instance.copies), *[""] * len(cash)])
    lines = [
        rf"\begin{{tabular}}{{lr|{'r' * len(instance.items)}{'|r' * len(cash)}}}",
        row([corner, "Weight", *instance.items, *cash]),
        *[copies] * ("copies" in instance.features),
        r"\hline",
        *starmap(person, enumerate(number_rows(instance))),
        "\\end{tabular}\n",
    ]
    return "\n".join(lines).encode()


def _marked(value: str, count: int) -> str:
    return rf"\fbox{{{value}}}" + rf"$\times${count}" * (count > 1) if count else value
