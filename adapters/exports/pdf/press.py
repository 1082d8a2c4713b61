"""Runs Typst. Content reaches a template as JSON, so nothing that was typed is ever read as markup."""

import json
import re
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib.resources import files
from pathlib import Path
from tempfile import TemporaryDirectory

import pymupdf_fonts  # type: ignore[import-untyped]
import typst

from adapters.exports.document import Document
from prompts import say

_HERE = Path(__file__).parent
_FIRA_GO = ("figo", "figbo")  # Regular and bold: Latin, Greek, Cyrillic, Arabic, Hebrew, Devanagari, Thai.
_PROBE = b"#sys.inputs.text"


def typeset(template: str, content: object, *, system_fonts: bool = True) -> Document:
    """A character that no font has is printed as its code, so that the name can still be recovered."""
    data = json.dumps(content, ensure_ascii=False)
    with _fonts(system_fonts) as fonts:
        compiler = typst.Compiler(root=_HERE, font_paths=fonts)
        unusual = sorted(
            char for char in set(data) if not char.isascii() and unicodedata.category(char) != "Cf"
        )
        missing = _without_glyphs(compiler, unusual)
        codes = {ord(char): f"[U+{ord(char):04X}]" for char in missing}
        # Tags for screen readers would make a packet several times as large.
        pdf = compiler.compile(_HERE / template, sys_inputs={"data": data.translate(codes)}, pdf_tags=False)
    assert isinstance(pdf, bytes)
    if not missing:
        return Document(pdf)
    names = [unicodedata.name(char, "").title() for char in missing]
    return Document(
        pdf, say("paperwork.missing_glyphs", missing=list(zip(codes.values(), names, strict=True)))
    )


def breakable(text: str) -> str:
    """A long run without spaces would otherwise print across the next column."""
    return re.sub(r"[!-~]{20}(?=[!-~])", "\\g<0>\u200b", text) if len(text) > 20 else text


@contextmanager
def _fonts(system_fonts: bool) -> Iterator[typst.Fonts]:
    with TemporaryDirectory(prefix="mcibot-fonts-") as folder:
        for name in _FIRA_GO:
            Path(folder, f"{name}.ttf").write_bytes(pymupdf_fonts.myfont(name))
        cjk = Path(str(files("noto_cjk_sans_jp_regular")))  # Chinese and Korean too.
        yield typst.Fonts(include_system_fonts=system_fonts, font_paths=[Path(folder), cjk])


def _without_glyphs(compiler: typst.Compiler, chars: Sequence[str]) -> list[str]:
    """Typst prints an empty box in silence, except in PDF/A, where it refuses. So that is the test."""
    if not chars:
        return []
    try:
        compiler.compile(_PROBE, sys_inputs={"text": " ".join(chars)}, pdf_standards="a-2b")
    except typst.TypstError:
        if len(chars) == 1:
            return list(chars)
        half = len(chars) // 2
        return _without_glyphs(compiler, chars[:half]) + _without_glyphs(compiler, chars[half:])
    return []
