import pickle

import pytest

import sunzone
from sunzone_base.languages import current_language, declared_language, speaking
from sunzone_base.messages import InputError, listed, notice, phrase


def test_numbers_take_the_marks_and_the_plurals_of_their_language():
    words = phrase("{x:,.1f} {x:km|kms}", x=1234.5), phrase("{x:g} {x:km|kms}", x=1.5), phrase("{x} {x:km|kms}", x=0)
    assert [each.en for each in words] == ["1,234.5 kms", "1.5 kms", "0 kms"]
    assert [each.fr for each in words] == ["1\u00a0234,5 kms", "1,5 km", "0 km"]


def test_users_text_is_neither_a_template_nor_translated():
    assert listed(["{x}", "January", "b"], 2).fr == "{x}, January et 1 autres"
    assert str(InputError("plain {braces}")) == "plain {braces}"


def test_messages_cross_to_another_process_with_their_translations():
    told, error = pickle.loads(pickle.dumps((notice("code", "January"), InputError("Written to {folder}", folder="a"))))
    assert (told.code, told.fr, error.words.fr) == ("code", "janvier", "Écrit dans a")


def test_an_error_keeps_the_language_that_it_was_raised_in():
    with pytest.raises(InputError, match="Plus de place"), speaking("fr"):
        raise InputError("{error}", error=OSError(28, "No space left on device"))
    assert current_language() == "en"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    ("fault", "words"),
    [("resolution = 1km", "ligne 2, colonne"), ("workers = 0", "supérieure ou égale à 1"), ("contry = 1", "inconnue")],
)
def test_a_faulty_study_file_is_explained_in_its_own_language(tmp_path, encoding, fault, words):
    (tmp_path / "study.toml").write_text(f"lang = 'fr'\n{fault}\n", encoding=encoding)
    with pytest.raises(InputError, match=words):
        sunzone.run(tmp_path / "study.toml")


def test_a_language_in_a_comment_is_not_declared(tmp_path):
    (tmp_path / "study.toml").write_text('# lang = "fr"\n')
    assert declared_language(tmp_path / "study.toml") is None
