"""An instance as a LaTeX table, which needs no package."""

from evenhand import Document
from evenhand_plugins.formats.tables.writing import number_rows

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
    instance = document.instance

    def row(cells: list[str]) -> str:
        return " & ".join(cell.translate(_ESCAPES) for cell in cells) + r" \\"

    corner = "Person (chores)" if instance.kind == "chores" else "Person"
    lines = [
        rf"\begin{{tabular}}{{lr|{'r' * len(instance.items)}}}",
        row([corner, "Weight", *instance.items]),
        *[row(["Copies", "", *map(str, instance.copies)])] * ("copies" in instance.features),
        r"\hline",
        *(
            row([a, *numbers])
            for a, numbers in zip(instance.agents, number_rows(instance), strict=True)
        ),
        "\\end{tabular}\n",
    ]
    return "\n".join(lines).encode()
