import pytest

from outputfloor.errors import InputError
from outputfloor.extract import cache, extract_document
from outputfloor.extract.cache import extract_cached, is_cached
from outputfloor.files.checksums import sha256_of
from support.sketches import COVER, TITLE, header, save, table


@pytest.fixture
def report(tmp_path):
    return save(tmp_path / "report.pdf", COVER, [TITLE, header(), "Shipping ventures", *table(1)])


def test_a_document_is_read_once_whatever_it_is_called(report, tmp_path, monkeypatch):
    checksum, fresh = sha256_of(report), extract_document(report)
    assert not is_cached(report, checksum, tmp_path / "cache")
    extract_cached(report, checksum, tmp_path / "cache")
    monkeypatch.delattr(cache, "extract_document")
    assert extract_cached(report.rename(tmp_path / "renamed.pdf"), checksum, tmp_path / "cache") == fresh


def test_an_error_is_kept_and_names_the_present_file(tmp_path, monkeypatch):
    for name in ("first.pdf", "second.pdf"):
        (path := tmp_path / name).write_bytes(b"%PDF-1.7 and no more")
        with pytest.raises(InputError, match=f"{name}: is truncated"):
            extract_cached(path, sha256_of(path), tmp_path / "cache")
        monkeypatch.delattr(cache, "extract_document", raising=False)


def test_a_damaged_entry_is_replaced(report, tmp_path):
    first = extract_cached(report, sha256_of(report), tmp_path / "cache")
    (entry,) = (tmp_path / "cache").iterdir()
    entry.write_bytes(entry.read_bytes()[:200])
    assert extract_cached(report, sha256_of(report), tmp_path / "cache") == first


def test_a_file_that_changes_meanwhile_is_not_kept(report, tmp_path):
    with pytest.raises(InputError, match="changed while"):
        extract_cached(report, "0" * 64, tmp_path / "cache")
    assert not is_cached(report, "0" * 64, tmp_path / "cache")


def test_new_words_mean_a_new_reading(report, tmp_path):
    words = tmp_path / "vocabulary.toml"
    for name in ("corporate", "specialised_lending"):
        words.write_text(f'[classes]\n{name} = ["shipping ventures"]')
        assert extract_cached(report, sha256_of(report), tmp_path / "cache", words).tables[0].exposure_class == name
