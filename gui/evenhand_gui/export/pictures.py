"""Drawings and reports as files. They use the light theme, as they are meant for paper."""

from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRect, QRectF, QSize, QSizeF, Qt
from PySide6.QtGui import (
    QAbstractTextDocumentLayout,
    QColor,
    QFont,
    QImage,
    QImageWriter,
    QPagedPaintDevice,
    QPageLayout,
    QPageSize,
    QPaintDevice,
    QPainter,
    QPalette,
    QPdfWriter,
    QTextCursor,
    QTextDocument,
    QTextFormat,
)
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QApplication

from evenhand_gui.widgets.canvas import Drawing, Pen, measure
from evenhand_gui.widgets.theme import LIGHT

_WIDTH, _MARGIN = 720, 20
_PNG_SCALE = 3
PAGE_MARGINS = QMarginsF(44, 40, 44, 40)
_ROOM_UNDER_HEADING = 0.15


def paper_font(pixels: int = 15) -> QFont:
    """Sized in pixels, so that it measures the same on every device."""
    font = QFont(QApplication.font())
    font.setPixelSize(pixels)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font


@contextmanager
def in_memory(output: bytearray) -> Iterator[QBuffer]:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    yield buffer
    output += buffer.data().data()


def _paint(drawing: Drawing, device: QPaintDevice, size: QSize) -> None:
    with QPainter(device) as painter:
        painter.fillRect(0, 0, size.width(), size.height(), LIGHT.surface)
        painter.translate(_MARGIN, _MARGIN)
        drawing(Pen(painter, LIGHT, paper_font()), _WIDTH)


def picture_bytes(drawing: Drawing, suffix: str) -> bytes:
    """A drawing as a .png or .svg file."""
    size = QSize(_WIDTH + 2 * _MARGIN, measure(drawing, _WIDTH, paper_font()) + 2 * _MARGIN)
    with in_memory(output := bytearray()) as buffer:
        if suffix.lower() == ".svg":
            svg = QSvgGenerator()
            svg.setOutputDevice(buffer)
            svg.setSize(size)
            svg.setViewBox(QRect(0, 0, size.width(), size.height()))
            _paint(drawing, svg, size)
        else:
            image = QImage(size * _PNG_SCALE, QImage.Format.Format_RGB32)
            image.setDevicePixelRatio(_PNG_SCALE)
            _paint(drawing, image, size)
            QImageWriter(buffer, b"png").write(image)
    return bytes(output)


def pdf_writer(buffer: QBuffer, title: str, orientation: QPageLayout.Orientation) -> QPdfWriter:
    writer = QPdfWriter(buffer)
    writer.setTitle(title)
    writer.setCreator("Evenhand")
    writer.setResolution(96)
    page, margins = QPageSize(QPageSize.PageSizeId.A4), PAGE_MARGINS
    writer.setPageLayout(QPageLayout(page, orientation, margins))
    return writer


def print_report(html: str, device: QPagedPaintDevice) -> None:
    """On a PDF writer or a printer. Pages are numbered, since people sign for them."""
    document = _laid_out(html, device)
    page, count = document.pageSize(), document.pageCount()
    with QPainter(device) as painter:
        for number in range(count):
            if number:
                device.newPage()
            top = number * page.height()
            painter.resetTransform()
            painter.translate(0, -top)
            context = QAbstractTextDocumentLayout.PaintContext()
            context.clip = QRectF(0, top, page.width(), page.height())
            context.palette = QPalette(QColor("black"), QColor("white"))
            painter.setClipRect(context.clip)
            document.documentLayout().draw(painter, context)
            painter.setClipping(False)
            painter.setFont(document.defaultFont())
            painter.setPen(QColor(LIGHT.quiet))
            foot = QRectF(0, top + page.height(), page.width(), device.height() - page.height())
            painter.drawText(
                foot,
                Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignBottom,
                f"Page {number + 1} of {count}",
            )


def _laid_out(html: str, device: QPaintDevice) -> QTextDocument:
    document = QTextDocument()
    document.documentLayout().setPaintDevice(device)
    font = QFont(QApplication.font().family(), 10)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    document.setDefaultFont(font)
    document.setHtml(html)
    document.setPageSize(QSizeF(device.width(), device.height() - 0.25 * device.logicalDpiY()))
    _keep_headings_with_their_text(document)
    # Qt finds a page's text by bookmarks that the new breaks left stale, and would skip some.
    document.markContentsDirty(0, document.characterCount())
    return document


def _keep_headings_with_their_text(document: QTextDocument) -> None:
    page, block = document.pageSize().height(), document.begin()
    while block.isValid():
        if (style := block.blockFormat()).headingLevel():
            top = document.documentLayout().blockBoundingRect(block).top()
            if top % page > (1 - _ROOM_UNDER_HEADING) * page:
                style.setPageBreakPolicy(QTextFormat.PageBreakFlag.PageBreak_AlwaysBefore)
                QTextCursor(block).setBlockFormat(style)
        block = block.next()


def report_pdf(html: str, title: str) -> bytes:
    with in_memory(output := bytearray()) as buffer:
        writer = pdf_writer(buffer, title, QPageLayout.Orientation.Portrait)
        print_report(html, writer)
    return bytes(output)
