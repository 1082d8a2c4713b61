import json

import pytest
import typst

from adapters.exports.forms import fill_forms
from adapters.exports.pdf import cards_pdf, packet_pdf
from adapters.exports.pdf.cards import card
from adapters.exports.pdf.press import _fonts, typeset
from adapters.exports.pdf.tables import laid_out
from adapters.exports.pdf.widths import WIDEST
from adapters.exports.table import table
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


def test_only_a_row_that_cannot_wrap_is_given_a_fixed_height(case):
    rows = [["4821", "cuts"], ["4822", "W M " * 25], ["4823", "示例"], ["WWWW-WWWW", "cuts"]]
    [section] = laid_out(case, table("tag injuries", rows))["sections"]
    assert section["one_line"] == [True, False, False, False]


def test_no_character_is_wider_than_the_tables_allow_for():
    check = b"""#set text(font: "FiraGO", size: 8.5pt, number-width: "tabular", ligatures: false)
    #context for (character, most) in json(bytes(sys.inputs.widest)) {
      let width = measure("|" + character + "|").width - measure("||").width
      assert(width <= most * 1pt, message: character + " takes " + repr(width))
    }"""
    with _fonts(system_fonts=False) as fonts:
        typst.Compiler(font_paths=fonts).compile(check, sys_inputs={"widest": json.dumps(WIDEST)})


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
