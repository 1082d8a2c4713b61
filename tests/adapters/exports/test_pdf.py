import pytest

from adapters.exports.forms import fill_forms
from adapters.exports.pdf import cards_pdf, packet_pdf
from adapters.exports.pdf.cards import card
from adapters.exports.pdf.press import typeset
from bot.commands import COMMANDS
from bot.region.roles import Role
from tests.adapters.exports.story import PRIVATE, pages, play
from tests.scene import example_region


@pytest.fixture(scope="module")
def packet(case):
    return pages(packet_pdf(case).content)


def test_every_form_starts_a_page_and_every_page_names_the_incident(case, packet):
    for form in fill_forms(case):
        assert any(form.title in page and "Filled in by mcibot" in page for page in packet), form.title
    assert all("Rice Ave Mar 2, 2026" in page and "Without names." in page for page in packet)


def test_no_name_is_printed_unless_asked_for(packet):
    assert [word for word in PRIVATE if word in " ".join(packet)] == []


def test_typed_text_is_never_read_as_markup(packet):
    assert 'panic("x") $ <b>&' in " ".join(packet)


def test_names_in_other_alphabets_are_printed(named_case):
    document = packet_pdf(named_case)
    printed = pages(document.content)
    assert all(name in " ".join(printed) for name in ("Placeholder Alpha", "Образец Имени", "示例姓名"))
    assert all("CONFIDENTIAL" in page for page in printed)
    assert document.warning is None


def title_page(title):
    words = dict.fromkeys(("duties", "basics", "others", "legend", "contact"), "")
    content = {"title": title, "words": words, "cards": [card(example_region(), Role.CREW)]}
    return typeset("cards.typ", content, system_fonts=False)


def test_the_common_scripts_need_no_font_from_the_system():
    assert title_page("Tên Ví Dụ Δείγμα Օրինակ 예시 サンプル اسم שם नमूना ตัวอย่าง").warning is None


def test_a_character_without_a_font_is_printed_as_its_code_with_a_warning():
    document = title_page("Aਨb")
    assert "A[U+0A28]b" in pages(document.content)[0]
    assert "[U+0A28] Gurmukhi Letter Na" in document.warning


def test_a_drill_with_no_patients_makes_a_packet_marked_on_every_page():
    printed = pages(packet_pdf(play("14:00 duty: drill Harbor")).content)
    assert all("DRILL" in page for page in printed)
    assert "None tagged" in printed[0]


def test_each_role_has_one_page_with_its_own_commands_and_no_others():
    printed = dict(zip(Role, pages(cards_pdf(example_region(), Role).content), strict=True))
    for role, page in printed.items():
        for command in COMMANDS.values():
            if role in command.roles:
                example = command.examples_for(frozenset({role}))[0]
                assert example.replace(" ", "") in page.replace(" ", ""), (role, example)
    assert "mci Rice Ave" not in printed[Role.HOSPITAL]
