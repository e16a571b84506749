"""Cutting a long document into pages. Qt would cut at any line, even within a table's row."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

import attrs
from PySide6.QtGui import QTextBlock, QTextCursor, QTextDocument, QTextFormat

# The top and the bottom of a part of the document.
Strip = tuple[float, float]

# As parts of a page: the least to leave under a heading, and the most to move on as a whole.
_ROOM_UNDER_HEADING, _MOST_KEPT_WHOLE = 0.15, 0.6
# Likewise, since a printer has finer dots: about the padding of a cell.
_PADDING = 0.005


@attrs.frozen
class _Piece:
    """A paragraph, or a table's row."""

    blocks: Sequence[QTextBlock]
    top: float
    bottom: float
    is_in_table: bool
    is_header: bool

    @property
    def is_heading(self) -> bool:
        return self.blocks[0].blockFormat().headingLevel() > 0

    @property
    def starts_page(self) -> bool:
        policy = self.blocks[0].blockFormat().pageBreakPolicy()
        return bool(policy & QTextFormat.PageBreakFlag.PageBreak_AlwaysBefore)

    def last_line_above(self, limit: float) -> float:
        """For what no page can hold whole."""
        lines = max((block.layout() for block in self.blocks), key=lambda each: each.lineCount())
        tops = (self.top + lines.lineAt(number).y() for number in range(1, lines.lineCount()))
        return max((top for top in tops if top <= limit), default=limit)


def pages(document: QTextDocument, height: float) -> Iterator[list[Strip]]:
    """The strips on each page. A table that goes on has its header again."""
    pieces, padding = list(_pieces(document)), _PADDING * height
    cuts = [0.0]
    for above, below in pairwise(pieces):
        cuts.append(below.top - min(padding, max(0, below.top - above.bottom - 1) / 2))
    cuts += [piece.bottom + padding for piece in pieces[-1:]]
    start = 0.0
    header: list[Strip] = []
    repeated: list[Strip] = []

    def limit() -> float:
        return start + height - sum(bottom - top for top, bottom in repeated)

    for piece, (top, bottom), needed in zip(
        pieces, pairwise(cuts), _needs(pieces, height), strict=True
    ):
        if piece.is_header or not piece.is_in_table:
            header = []
        if top > start and (piece.starts_page or needed + padding > limit()):
            yield [*repeated, (start, top)]
            start, repeated = top, header
        while piece.bottom > limit():
            end = piece.last_line_above(limit())
            end = end if end > start else limit()
            yield [*repeated, (start, end)]
            start, repeated = end, header
        if piece.is_header and bottom - top < _ROOM_UNDER_HEADING * height:
            header = [(top, bottom)]
    yield [*repeated, (start, min(cuts[-1], limit()))]


def _needs(pieces: Sequence[_Piece], height: float) -> list[float]:
    """For each piece, how far down its page must reach, or else it starts the next."""
    needs: list[float] = []
    section_end = None
    for piece in reversed(pieces):
        section_end = piece.bottom if section_end is None else section_end
        end = section_end if piece.is_heading else piece.bottom
        if piece.is_header and needs:
            end = max(end, needs[-1])
        if end - piece.top > _MOST_KEPT_WHOLE * height:
            end = piece.top + _ROOM_UNDER_HEADING * height
        needs.append(end)
        section_end = None if piece.is_heading else section_end
    return needs[::-1]


def _pieces(document: QTextDocument) -> Iterator[_Piece]:
    def place(block: QTextBlock) -> tuple[int, int | None, bool]:
        if (table := QTextCursor(block).currentTable()) is None:
            return block.position(), None, False
        row = table.cellAt(block.position()).row()
        return table.firstPosition(), row, row < table.format().headerRowCount()

    layout = document.documentLayout()
    every = map(document.findBlockByNumber, range(document.blockCount()))
    for (_, row, is_header), group in groupby(every, place):
        blocks = list(group)
        if any(block.text() for block in blocks):
            boxes = list(map(layout.blockBoundingRect, blocks))
            top, bottom = min(box.top() for box in boxes), max(box.bottom() for box in boxes)
            yield _Piece(blocks, top, bottom, row is not None, is_header)
