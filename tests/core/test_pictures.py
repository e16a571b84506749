"""The pictures of a run, and what the course says of them."""

from fractions import Fraction

import pytest

import evenhand
from evenhand import BarsView, GraphView, NetworkView
from evenhand.explaining import Box, EnvyGraph, Line, Text, on_the_way
from evenhand.teaching import Moment, Staging, bundled_course, predict, view_picture

PARTS = {part.id: part for part in bundled_course().parts}


def trace_of(part):
    return evenhand.solve(PARTS[part].instance, PARTS[part].algorithm, trace=True).trace


def test_the_new_views_come_back_from_a_trace_as_they_were_shown():
    shown = [
        {
            "bars": BarsView(
                "B",
                ["x", "y"],
                [Fraction(n, 3), [("a", 1), ("b", 2.5)]],
                lines=[("L", 1)],
                cut=n,
                upright=n,
            ),
            "net": NetworkView("N", "abc", [(0, 1), (n, 2, Fraction(1, 2))], left=1, directed=n),
        }
        for n in (0, 1)
    ]

    @evenhand.algorithm("shows")
    def shows(run):
        for item, views in enumerate(shown):
            run.show(**views)
            run.give(item, 0)

    trace = evenhand.solve(evenhand.goods([[1, 1]]), shows, trace=True).trace
    assert [trace.state_after(count).views for count in (1, 2)] == shown


def test_views_that_cannot_be_drawn_are_refused():
    with pytest.raises(ValueError, match="0 or more, not -1"):
        BarsView("B", ["x"], [-1])
    with pytest.raises(ValueError, match=r"edge \(0, 2\) leaves the 2 nodes"):
        NetworkView("N", "ab", [(0, 2)])


@pytest.mark.parametrize("upright", [False, True])
def test_bars_are_in_proportion(upright):
    view = BarsView("B", ["Ann", "x"], [2, [("a", 1), ("b", 5)]], upright=upright)
    boxes = [m for m in view_picture(view, ["Ann"], 20).marks if isinstance(m, Box)]
    sizes = [box.height if upright else box.width for box in boxes]
    assert [size / sizes[1] for size in sizes] == pytest.approx([2, 1, 5])
    assert [box.fill for box in boxes] == [0, "cash", "cash"]


def test_a_network_draws_every_edge_or_says_that_it_does_not():
    picture = view_picture(NetworkView("N", "abcd", [(0, 2, "$3"), (1, 3), (3, 3)], left=2), [], 20)
    assert sum(isinstance(m, Line) and m.filled for m in picture.marks) == 3
    assert "a to c $3" in picture.description and not picture.caption
    large = NetworkView("N", range(100), [(n, n + 1) for n in range(99)])
    assert view_picture(large, [], 20).caption == "24 of 100 nodes, 23 of 99 edges."
    assert view_picture(NetworkView("N", []), [], 20).marks == []


def test_a_highlighted_arrow_is_drawn_without_envy_and_no_arrow_reaches_the_legend():
    instance = evenhand.goods([[0, 1, 1], [1, 0, 1], [1, 1, 0]])
    content = evenhand.allocate(instance, [1, 2, 0])
    assert len(EnvyGraph.of(instance, content, range(3), GraphView((), [(0, 1)])).arrows) == 1
    marks = (
        EnvyGraph.of(instance, evenhand.allocate(instance, [0, 1, 2]), range(3)).picture(20).marks
    )
    lowest = max(y for m in marks if isinstance(m, Line) and len(m.points) > 2 for _, y in m.points)
    assert lowest < next(m.y for m in marks if isinstance(m, Text) and m.text.startswith("Envy"))


def test_an_item_travels_from_the_pool_and_then_keeps_its_size():
    staging = Staging(trace_of("envy"))
    before, after, last = (Moment(staging, count).columns(20, 14).marks for count in (2, 3, 9))

    def sofa(marks):
        (box,) = (m for m in marks if isinstance(m, Box) and m.key and m.key[0] == 0)
        return box.x, box.y, box.width, box.height

    assert sofa(on_the_way(before, after, 0)) == pytest.approx(sofa(before))
    assert sofa(on_the_way(before, after, 1)) == pytest.approx(sofa(after))
    assert sofa(before) != sofa(after) and sofa(after)[2:] == pytest.approx(sofa(last)[2:])


def test_goods_on_piles_have_left_the_pool():
    assert Moment(Staging(trace_of("cut")), 7, 1).description.endswith("In the pool: F (1).")


@pytest.mark.parametrize(
    ("part", "answers"),
    [
        ("cut", ["Pile 1", "Pile 2", "Pile 3", "Pile 3", "Pile 2", "Pile 1", "Pile 3"]),
        ("knife", ["No", "No", "No", "No", "No", "Yes"]),
    ],
)
def test_the_papers_algorithms_can_be_predicted(part, answers):
    trace = trace_of(part)
    asked = filter(None, (predict(trace, count) for count in range(len(trace.steps))))
    assert [next(c.label for c in each.choices if c.right) for each in asked] == answers


@pytest.mark.parametrize(
    ("part", "method", "verdicts"),
    [
        ("house", "weighted-picking", [False, True]),
        ("bids", "sealed-bids", [False, True]),
        ("bids", "auto", [True, True]),
        ("quotas", "weighted-picking", [False, True]),
    ],
)
def test_a_lesson_ends_as_its_text_says(part, method, verdicts):
    instance = PARTS[part].instance
    allocation = evenhand.solve(instance, method).allocation
    assert [evenhand.check(instance, allocation, n).holds for n in PARTS[part].notions] == verdicts


def test_a_question_shows_the_race_as_it_stands_without_the_answer():
    asked = predict(trace_of("chores"), 4)
    assert asked.views["race_bars"].notes == ("1 ÷ 3", "1 ÷ 2", "1 ÷ 1")
    assert not any(view.marked for view in asked.views.values())


def test_an_arrow_between_two_columns_ends_beside_its_own_node():
    marks = view_picture(NetworkView("N", "abcdefgh", [(0, 7)], left=1), [], 20).marks
    (tip,) = (m.points[0] for m in marks if isinstance(m, Line) and m.filled)
    last = [m for m in marks if isinstance(m, Box)][-1]
    assert tip == pytest.approx((last.x - 0.15, last.y + last.height / 2))


def test_the_labels_of_crossing_edges_keep_apart():
    view = NetworkView("N", "abcd", [(0, 2, "first"), (1, 3, "second")])
    marks = view_picture(view, (), 20).marks
    one, other = (m for m in marks if isinstance(m, Text) and m.text in ("first", "second"))
    is_beside = one.x + one.width <= other.x or other.x + other.width <= one.x
    assert is_beside or abs(one.y - other.y) >= 1
