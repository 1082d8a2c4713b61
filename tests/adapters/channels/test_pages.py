from hypothesis import given, settings
from hypothesis import strategies as st

from adapters.channels.pages import paginate, plain
from bot.channel import Parcel
from bot.messages import Address, Sheet

texts = st.text("ab&\n ", max_size=200)


def measure(text):
    return len(text) + 4 * text.count("&")


def pages(text, sheet=None):
    return paginate(Parcel("1", Address("slack", "U1"), text, sheet), 20, measure)


def visible(text):
    return "".join(text.split())


@settings(derandomize=True, deadline=None)
@given(texts, texts)
def test_every_page_fits_and_nothing_is_lost(table, notes):
    found = pages("", Sheet("DRILL", table, notes))
    assert all(measure(plain(page)) <= 20 and page.title == "DRILL" for page in found)
    assert visible("".join(page.table for page in found)) == visible(table)
    assert visible("".join(page.notes for page in found)) == visible(notes)


def test_a_cut_falls_after_a_line_and_failing_that_after_a_word():
    found = pages("4821 I VCMC\n4822 D to the far 4823 place")
    assert [page.notes for page in found] == ["4821 I VCMC\n", "4822 D to the far ", "4823 place"]


def test_a_title_that_would_crowd_every_page_gives_way_to_the_text():
    assert pages("the text", Sheet("t" * 19, "table")) == [Sheet("", "", "the text")]
