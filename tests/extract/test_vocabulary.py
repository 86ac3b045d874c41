"""An edition's own words."""

import pytest

from outputfloor.errors import InputError
from outputfloor.extract import extract_document
from outputfloor.extract.language.vocabulary import load_vocabulary
from support.sketches import COVER, TITLE, header, save, table


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_words_of_another_language(tmp_path, encoding):
    words = tmp_path / "vocabulary.toml"
    words.write_text(
        '[classes]\nretail_sme = ["Pienyritykset ä*"]\n[scales]\nmillion = "milj"\n[currencies]\nRON = ["lei"]',
        encoding,
    )
    report = save(tmp_path / "a.pdf", COVER, [TITLE, header("milj. lei"), "PIENYRITYKSET ÄÄNI", *table(1)])
    (found,) = extract_document(report, words).tables
    assert (found.exposure_class, found.multiplier, found.currency, found.status) == ("retail_sme", 1e6, "RON", "ok")


def test_an_edition_can_overrule_a_shipped_phrase(tmp_path):
    (words := tmp_path / "vocabulary.toml").write_text('[classes]\nsovereign = ["Banks"]')
    assert load_vocabulary(words).terms("classes", "Banks") == {"sovereign"}
    assert load_vocabulary().terms("classes", "Banks") == {"institution"}


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        ("[clases]", "Did you mean 'classes'"),
        ('[classes]\ncorporates = ["a"]', "Did you mean 'corporate'"),
        ("[classes]\ncorporate = [3]", "classes.corporate: should be a list"),
        ('[classes]\ncorporate = ["*"]', "classes.corporate: should be a list"),
        ("classes = 1", "should be a section"),
        ("format = 2", "reads format 1"),
        ("[classes", "not valid TOML"),
    ],
)
def test_a_mistake_is_named(tmp_path, content, complaint):
    (words := tmp_path / "vocabulary.toml").write_text(content)
    with pytest.raises(InputError, match=complaint):
        load_vocabulary(words)
