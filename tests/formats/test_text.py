import codecs

import pytest

from impactport import ImpactportWarning, InputError
from impactport.formats.text import (
    MAX_LINE_CHARACTERS,
    MAX_SOURCE_BYTES,
    file_encoding,
    read_source,
    stream_lines,
)

TEXT = "Обшивка, 20 °C\n24,0,1\n"


def whole(path, encoding=None):
    return read_source(path, encoding).text


def streamed(path, encoding=None):
    return "".join(stream_lines(path, str(path), encoding or file_encoding(path, str(path))))


@pytest.fixture(params=[whole, streamed])
def read(request, tmp_path):
    def read_bytes(data, encoding=None):
        (tmp_path / "input").write_bytes(data)
        return request.param(tmp_path / "input", encoding)

    return read_bytes


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "data",
    [
        TEXT.encode(),
        TEXT.encode("utf-8-sig"),
        codecs.BOM_UTF8 + TEXT.encode("utf-8-sig"),
        TEXT.encode("utf-16"),
        codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
        TEXT.encode("utf-16-le"),
        TEXT.encode("utf-16-be"),
        TEXT.encode("utf-32"),
        TEXT.replace("\n", "\r\n").encode(),
        TEXT.replace("\n", "\r").encode(),
        TEXT.encode() + b"\x1aleft in the sector",
        TEXT.encode() + b"\0\0\0",
    ],
)
def test_what_a_file_marks_or_proves_is_read_without_a_warning(read, data):
    assert read(data) == TEXT


def test_a_code_page_is_a_guess_and_says_so(read):
    with pytest.warns(ImpactportWarning, match="read as cp1251"):
        assert read(TEXT.encode("cp1251")) == TEXT


def test_a_code_page_is_noticed_far_down_a_file(read):
    text = "1,2,3\n" * 100_000 + TEXT
    assert read(text.encode("cp866")) == text


def test_a_character_across_the_end_of_a_block_is_not_an_error(read):
    text = "x" + "Ж" * 100_000 + "\n"
    assert read(text.encode()) == text


@pytest.mark.filterwarnings("error")
def test_a_named_encoding_is_obeyed(read):
    assert read("Ωμέγα\n".encode("cp1253"), "cp1253") == "Ωμέγα\n"


@pytest.mark.parametrize(
    ("data", "encoding", "message"),
    [
        ("Größe\nZo".encode() + b"\xeb\n", None, "line 2: not valid utf-8"),
        (b"a\n\xff\n", "ascii", "line 2: not valid ascii"),
        (TEXT.encode("utf-16")[:-1], None, "not valid utf-16"),
        (b"a\n", "klingon", "unknown encoding 'klingon'"),
        (b"a\n", "hex", "unknown encoding 'hex'"),
        (b"\x7fELF\2\1\1\0\0\0\0\0\0\0\0\0\3\0>\0", None, "line 1: .* not a text file"),
    ],
)
def test_what_cannot_be_decoded_is_refused(read, data, encoding, message):
    with pytest.raises(InputError, match=message):
        read(data, encoding)


def test_sizes_are_limited(tmp_path):
    path = tmp_path / "big"
    path.write_bytes(b"x" * (MAX_SOURCE_BYTES + 1))
    with pytest.raises(InputError, match="larger than the limit of 4 MiB"):
        whole(path)
    with pytest.raises(InputError, match=f"line 1: longer than .* {MAX_LINE_CHARACTERS:,}"):
        streamed(path)


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(InputError, match="absent: cannot be read"):
        whole(tmp_path / "absent")
