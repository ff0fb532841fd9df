"""The lists of words."""

import pytest

from exactcg.tables import vocabulary
from exactcg.tables.notation.sentences import Sentence


@pytest.mark.parametrize("language", range(5))
def test_an_entry_can_be_found_and_has_one_kind(language):
    kinds = {}
    for kind, text in vocabulary._languages()[language]["words"].items():
        for form in (form for entry in text.split() for form in vocabulary._forms(entry)):
            assert (vocabulary.fold(form), kinds.setdefault(form, kind)) == (form, kind)
            assert form.count("_") < vocabulary._LONGEST_ENTRY


@pytest.mark.parametrize(
    ("text", "kinds"),
    [
        ("Códigos no espaço euclidiano", "code filler plain plain "),
        ("Codes with no twist", "code plain negation unknown "),
        ("Enumerating the codes", "plain filler code "),
    ],
)
def test_a_word_is_read_in_the_language_of_its_text(text, kinds):
    assert Sentence(text).kinds == kinds
