"""Drawings and reports as files. They use the light theme, as they are meant for paper."""

from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRect, QRectF, QSize, Qt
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
    QTextDocument,
)
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QApplication

from evenhand_gui.export.paging import Strip, pages
from evenhand_gui.widgets.canvas import Drawing, Pen, measure
from evenhand_gui.widgets.theme import LIGHT

_WIDTH, _MARGIN = 720, 20
_PNG_SCALE = 3
PAGE_MARGINS = QMarginsF(44, 40, 44, 40)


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
    width, height = device.width(), device.height() - 0.25 * device.logicalDpiY()
    every = list(pages(document, height))
    with QPainter(device) as painter:
        for number, strips in enumerate(every, 1):
            if number > 1:
                device.newPage()
            _print_strips(document, strips, painter)
            painter.setFont(document.defaultFont())
            painter.setPen(QColor(LIGHT.quiet))
            foot = QRectF(0, height, width, device.height() - height)
            painter.drawText(
                foot,
                Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignBottom,
                f"Page {number} of {len(every)}",
            )


def _print_strips(document: QTextDocument, strips: list[Strip], painter: QPainter) -> None:
    context, filled = QAbstractTextDocumentLayout.PaintContext(), 0.0
    context.palette = QPalette(QColor("black"), QColor("white"))
    for top, bottom in strips:
        painter.save()
        painter.translate(0, filled - top)
        painter.setClipRect(strip := QRectF(0, top, document.textWidth(), bottom - top))
        # Text that only touches the strip would be in the file twice, once unseen.
        context.clip = strip.adjusted(0, 0.1, 0, -0.1)
        document.documentLayout().draw(painter, context)
        painter.restore()
        filled += bottom - top


def _laid_out(html: str, device: QPaintDevice) -> QTextDocument:
    document = QTextDocument()
    document.documentLayout().setPaintDevice(device)
    font = QFont(QApplication.font().family(), 10)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    document.setDefaultFont(font)
    document.setHtml(html)
    document.setTextWidth(device.width())
    # Asking for its size makes Qt finish the layout.
    document.documentLayout().documentSize()
    return document


def report_pdf(html: str, title: str) -> bytes:
    with in_memory(output := bytearray()) as buffer:
        writer = pdf_writer(buffer, title, QPageLayout.Orientation.Portrait)
        print_report(html, writer)
    return bytes(output)
