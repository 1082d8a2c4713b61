import codecs
import os

import pytest

from bot.errors import UserError
from bot.files import MAX_BYTES, read_text, write_whole

TEXT = "St. John’s Hôpital\nsecond line\n"
WINDOWS = TEXT.replace("\n", "\r\n")


@pytest.mark.parametrize(
    "data",
    [
        TEXT.encode(),
        WINDOWS.encode("utf-8-sig"),
        WINDOWS.encode("utf-16"),
        codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
        TEXT.encode("utf-16-le"),
        TEXT.encode("utf-16-be"),
        TEXT.encode("utf-32"),
        WINDOWS.encode("cp1252") + b"\x1a",
        TEXT.replace("\n", "\r").encode(),
        TEXT.replace("ô", "o\u0302").encode(),
    ],
)
def test_a_file_reads_the_same_however_it_was_saved(tmp_path, data):
    (tmp_path / "file").write_bytes(data)
    assert read_text(tmp_path / "file") == TEXT


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (TEXT.encode() + b"caf\xe9", "line 3: is not valid UTF-8"),
        (TEXT.encode("utf-16")[:-1], "is not valid UTF-16"),
        (b"PK\x03\x04\x00 and so on", "is not a text file"),
    ],
)
def test_damaged_text_is_refused_rather_than_garbled(tmp_path, data, message):
    (tmp_path / "file").write_bytes(data)
    with pytest.raises(UserError, match=message):
        read_text(tmp_path / "file")


def test_the_size_limit_is_ten_megabytes(tmp_path):
    path = tmp_path / "file"
    path.write_bytes(b"#" * MAX_BYTES)
    assert len(read_text(path)) == 10 * 2**20
    path.write_bytes(b"#" * (MAX_BYTES + 1))
    with pytest.raises(UserError, match="10 MB"):
        read_text(path)


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(UserError, match=r"absent\.toml: cannot be read: no such file"):
        read_text(tmp_path / "absent.toml")


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    path = tmp_path / "file"
    path.write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(UserError, match="no space left"):
        write_whole(path, b"new")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_writing_keeps_links_and_permissions(tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.touch(mode=0o600)
    link.symlink_to(real)
    write_whole(link, b"new")
    assert link.is_symlink()
    assert (real.read_text(), real.stat().st_mode & 0o777) == ("new", 0o600)
