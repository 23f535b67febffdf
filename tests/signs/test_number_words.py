from num2words import num2words

from phraseology.signs import lexicon


def test_the_standard_number_words_are_those_of_num2words():
    names = lexicon.table("radio-words")["names"]
    assert set(names) == set(lexicon.LANGUAGES)
    for lang, words in names.items():
        assert words == {value: num2words(int(value), lang=lang) for value in words}
