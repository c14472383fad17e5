"""The choice of page breaks, on made-up heights."""

from hypothesis import given
from hypothesis import strategies as st

from outputs.report.pagination import SMALLEST_SCALE, Piece, paginate

PAGE = 700
text = st.floats(12, 110).map(lambda height: Piece(height, 10))
figure = st.floats(100, 400).map(lambda height: Piece(height + 25, 15, picture=height))
row = st.just(Piece(14, heading=40))


def filled(pieces, page):
    """The height of a page's content, added up afresh."""
    first, *others = own = pieces[page.start : page.stop]
    shrunk = (1 - page.scale) * sum(piece.picture for piece in own)
    spaces = page.stretch * sum(piece.space_above for piece in others)
    return first.heading + sum(piece.height for piece in own) + spaces - shrunk


@given(st.lists(text | figure | row, min_size=40, max_size=120))
def test_every_piece_is_set_once_and_no_page_overflows_or_is_half_empty(pieces):
    pages = paginate(pieces, PAGE)
    assert [index for page in pages for index in range(page.start, page.stop)] == list(range(len(pieces)))
    assert all(filled(pieces, page) <= PAGE + 1e-6 and SMALLEST_SCALE <= page.scale <= 1 for page in pages)
    assert all(filled(pieces, page) > PAGE / 2 for page in pages[:-1])


def test_a_map_shrinks_to_close_the_hole_that_it_would_leave():
    pieces = [Piece(340), Piece(400, picture=400), *[Piece(100)] * 7]
    first, _ = paginate(pieces, PAGE)
    assert (first.stop, first.scale) == (2, 0.9)


def test_a_last_line_is_not_left_alone_on_its_page():
    _, last = paginate([Piece(10)] * 71, PAGE)
    assert last.stop - last.start >= 25


def test_a_heading_stays_with_its_text():
    pieces = [Piece(670), Piece(20), Piece(600, break_cost=10)]
    assert [page.start for page in paginate(pieces, PAGE)] == [0, 1]


def test_a_piece_taller_than_a_page_gets_a_page_of_its_own():
    assert [(page.start, page.stop) for page in paginate([Piece(50), Piece(900), Piece(50)], PAGE)] == [
        (0, 1),
        (1, 2),
        (2, 3),
    ]
