import re
import subprocess

import pytest

import evenhand
from evenhand.explaining import judged
from evenhand.explaining.report import report_html
from evenhand_gui.export.pictures import report_pdf


@pytest.fixture
def pages_of(qapp, tmp_path):
    def printed(html):
        (tmp_path / "r.pdf").write_bytes(report_pdf(html, "Report"))
        text = subprocess.check_output(["pdftotext", "-raw", tmp_path / "r.pdf", "-"], text=True)
        return text.split("\f")[:-1]

    return printed


def test_no_text_is_lost_where_a_heading_moves_to_the_next_page(pages_of):
    table = "<table>" + "<tr><td>row</td></tr>" * 70 + "</table>"
    sections = (
        f"{'<p>line</p>' * (30 + n)}<h2>Heading</h2><p>Sentence</p>{table}" for n in range(12)
    )
    pages = pages_of("".join(sections) + "<p>End</p>")
    counts = ["".join(pages).count(word) for word in ("Heading", "Sentence", "line", "row", "End")]
    assert counts == [12, 12, 426, 840, 1]
    assert all(page.count("Heading") == page.count("Sentence") for page in pages)


def test_a_short_section_stays_on_one_page(pages_of):
    pages = pages_of("".join(f"<h3>Open</h3>{'<p>line</p>' * n}<p>Close</p>" for n in range(16)))
    assert len(pages) > 3 and all(page.count("Open") == page.count("Close") > 0 for page in pages)


def test_a_row_stays_whole_under_its_header(pages_of):
    rows = "".join(f"<tr><td>top{'<br>and' * (n % 7)}<br>foot</td></tr>" for n in range(60))
    pages = pages_of(f"<table><thead><tr><th>Header</th></tr></thead>{rows}</table>")
    assert len(pages) > 3 and "".join(pages).count("top") == 60
    for page in pages:
        assert page.count("Header") == 1 and page.count("top") == page.count("foot")


def test_a_row_taller_than_a_page_goes_on_to_the_next(pages_of):
    names = " ".join(f"name{n}" for n in range(2000))
    pages = pages_of(f"<table><tr><td>Item</td><td>{names}</td></tr></table><p>End</p>")
    assert len(pages) > 2 and len(set(re.findall(r"name\d+", "".join(pages)))) == 2000


def test_the_sums_of_eight_heirs_are_not_broken_across_lines(pages_of):
    values = [[410_000 + heir, 9_000 + heir] for heir in range(8)]
    items = ["The house in the lane, with its garden", "Car"]
    estate = evenhand.goods(values, items=items, money=evenhand.Money(currency="$"))
    html = report_html(judged(estate, evenhand.allocate(estate, [7, 6])), paged=True)
    table = "".join(pages_of(html)).partition("The numbers that people gave")[2]
    assert all(f"${value:,}" in table for row in values for value in row)
