"""Every message has its French, and a new language is one file."""

import gettext
import re
import shutil

import pytest

from scripts import messages
from sunzone_base import languages
from sunzone_base.messages import phrase, verbatim

FRENCH = messages.LOCALE / "fr.po"


@pytest.fixture(scope="module")
def wanted():
    return messages.template()


def test_every_message_is_a_literal_with_its_values():
    assert list(messages.source_faults()) == []


def test_every_message_has_french_with_the_same_placeholders_and_none_is_left_over(wanted):
    french = messages.read_catalogue(FRENCH)
    assert list(messages.catalogue_faults(french, wanted)) == []
    assert [each.id for each in french if each.id and not wanted.get(each.id, each.context)] == []


@pytest.mark.parametrize("translation", ["", "{shown} et {plus} autres", "{shown} et {more:.1f} autres", "{shown}"])
def test_the_check_finds_a_missing_or_broken_translation(wanted, translation):
    french = messages.read_catalogue(FRENCH)
    french["{shown} and {more} more"].string = translation
    assert len([fault for fault in messages.catalogue_faults(french, wanted) if "{shown} and" in fault]) == 1


def test_no_message_is_written_in_french(wanted):
    assert [each.id for each in wanted if re.search(r"\b(les|des|une|est|pour|dans) ", each.id)] == []


def test_a_new_language_is_one_file(tmp_path, monkeypatch):
    shutil.copy(FRENCH, tmp_path)
    (tmp_path / "pl.po").write_text(
        'msgid ""\nmsgstr "Language: pl\\nContent-Type: text/plain; charset=utf-8\\n"\n'
        '"Plural-Forms: nplurals=3; plural=(n == 1 ? 0 : n < 5 ? 1 : 2);\\n"\n\n'
        'msgid "{n} {n:zone|zones}"\nmsgstr "{n} {n:strefa|strefy|stref}"\n',
        encoding="utf-8",
    )
    monkeypatch.setattr(languages, "LOCALE", tmp_path)
    languages.languages.cache_clear()
    try:
        assert isinstance(languages.catalogue("pl"), gettext.GNUTranslations)
        assert [phrase("{n} {n:zone|zones}", n=n).text("pl") for n in (1, 3, 7)] == ["1 strefa", "3 strefy", "7 stref"]
        assert phrase("January").translations() == {"en": "January", "fr": "janvier", "pl": "January"}
        assert verbatim({"en": "stored", "fr": "gardé"}).text("pl") == "stored"
    finally:
        languages.languages.cache_clear()
        languages.catalogue.cache_clear()
