import pytest

from outputfloor.errors import InputError
from outputfloor.files.text import decode


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_western_text_is_the_same_in_any_encoding(encoding):
    assert decode("title\r\nGröße créée – 5 €".encode(encoding), "f") == "title\nGröße créée – 5 €"


@pytest.mark.parametrize(
    "data",
    ["Сбербанк".encode("cp1251"), "中国银行".encode("gbk"), "コゴシ".encode("cp932"), "Société".encode() + b"\xe9"],
)
def test_text_that_would_be_garbled_is_refused(data):
    with pytest.raises(InputError, match="f, line 2: is in an unknown or mixed encoding"):
        decode(b"title\n" + data, "f")
