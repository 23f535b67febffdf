from dataclasses import replace

from phraseology.listening import Transmission
from phraseology.signs import Reason
from phraseology.traffic import Mention
from phraseology.web.desk.records import Answer, Edit, Row
from phraseology.web.desk.review import Reviewer

WORDS = "pelastus pirkanmaa yksi nolla yksi"
UNCLEAR = Mention(None, None, WORDS, "ambiguous", ("RPI101",), reason=Reason("unclear-audio"))


def ids_after(edit):
    row = replace(Row.of("file", Transmission(0, 3, f"{WORDS} …", (UNCLEAR,))), edit=edit)
    return [mention.id for mention in Reviewer(None, 2021).review(0, row, False).mentions]


def test_typing_beside_a_doubtful_call_sign_does_not_make_it_sure():
    assert ids_after(Edit(text=f"{WORDS} matkalla")) == [None]
    assert ids_after(Edit(text="pelastus Pirkanmaa 101 matkalla")) == ["RPI101"]


def test_an_answer_follows_its_words_and_goes_with_them():
    answers = (Answer(0, WORDS, "RPI107"),)
    assert ids_after(Edit(text=f"EPI121, {WORDS}", answers=answers)) == ["EPI121", "RPI107"]
    assert ids_after(Edit(text="EPI121 kuulee", answers=answers)) == ["EPI121"]
