"""For any call sign, context, edition and language, resolving what `say` gives returns the sign."""

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import phraseology as ph
from phraseology.signs import CallSign, default_grammar
from phraseology.signs.callsign import without_command_letter
from phraseology.signs.tasks import task_codes

GRAMMAR = default_grammar()
SHAPES = {}
for each in GRAMMAR.shapes():
    SHAPES.setdefault(each.family.name, []).append(each)

NAMES = ["Hervanta", "Mustikkamaa"]


def values_of(vocabulary):
    if vocabulary.digits:
        return st.from_regex(vocabulary.digits, fullmatch=True)
    names = [n.upper() if vocabulary.open == "upper" else n for n in NAMES if vocabulary.open]
    # As a call sign, Helsinki is the region and never the town.
    listed = [value for value in vocabulary.entries if value not in ("Helsinki", "91")]
    # Few regions, so that talk groups often share one.
    return st.sampled_from(listed + names) | st.sampled_from(listed[:2])


def signs_of(family):
    return st.sampled_from(SHAPES[family]).flatmap(
        lambda shape: st.tuples(*map(values_of, shape.vocabularies)).map(
            lambda values: CallSign(shape, values)
        )
    )


EVERYDAY = st.sampled_from(["rescue-unit", "ambulance-unit", "social-unit"]).flatmap(signs_of)
ANY_SIGN = st.sampled_from(list(SHAPES)).flatmap(signs_of)
STYLES = st.fixed_dictionaries(
    {
        "edition": st.sampled_from([2021, 2011]),
        "lang": st.sampled_from(["fi", "sv", "en"]),
        "letters": st.booleans(),
    }
)


def contexts(sign):
    """Talk groups of strangers, and of the sign's own kind so that short forms do come up."""
    neighbours = st.tuples(*map(values_of, sign.shape.vocabularies)).map(
        lambda values: CallSign(sign.shape, sign.values[:2] + values[2:])
    )
    others = st.lists(neighbours, max_size=2) | st.lists(EVERYDAY | ANY_SIGN, max_size=3)
    return st.builds(
        ph.Context,
        others,
        established=st.sampled_from([True, True, False]),
        to_dispatch=st.sampled_from([False, False, False, True]),
    )


def needs_register(sign, context):
    """Said exactly as another call sign is, or is itself the short form of one."""
    return (
        sign.family in ("virtual-unit", "hospital")
        or sign.id.endswith("_LSP")
        or (len(sign.number) == 2 and sign.id.endswith("nen"))  # "yksi nolla kolmonen" is 103
        or without_command_letter(sign) is not None
        or (sign.number in task_codes() and "suffix" in sign.shape.slots)
        or (sign.family.startswith("lone-") and bool(context.others))
    )


@pytest.mark.parametrize("family", SHAPES)
@settings(max_examples=40)
@given(data=st.data(), style=STYLES)
def test_resolving_what_is_said_gives_the_call_sign(family, data, style):
    sign = data.draw(signs_of(family))
    context = data.draw(contexts(sign))
    said = ph.say(sign, context, **style)
    assume(not ends_in_another(said, sign, context, style))
    if needs_register(sign, context):
        context = ph.Context([*context.others, sign], context.established, context.to_dispatch)
    found = ph.resolve(said, context=context)
    twins = [o for o in context.others if o != sign and sounds_like(o, sign, style)]
    if twins and found[0].id != sign.id:
        assert found[0].status == "ambiguous" or found[0].id in [twin.id for twin in twins], said
    else:
        assert [(m.id, m.status) for m in found] == [(sign.id, "match")], said


def ends_in_another(said, sign, context, style):
    """ "121 lauri neljä" is a call from the field commander, where she is on the talk group."""
    others = (other for other in context.others if other.unit != sign.unit)
    endings = (f" {form.text}" for other in others for form in ph.forms(other, **style))
    return sign.shape.is_numbered("post") and said.endswith(tuple(endings))


def sounds_like(other, sign, style):
    if sign.family == "lone-social-role" and other.sector == "S":
        return True  # "social" is this role in English, and the sector in Swedish
    said = ph.say(sign, **style)
    return said in [f.text for o in (other, other.unit) for f in ph.forms(o, **style)]


@pytest.mark.parametrize("family", SHAPES)
@settings(max_examples=25)
@given(data=st.data())
def test_an_id_parses_to_itself(family, data):
    sign = data.draw(signs_of(family))
    # M + EP + 101 is written as the far likelier ME P101 is, unless a space tells them apart.
    spaced = family == "other-unit" and sign.id[1:3] in ("EP", "RP")
    written = f"{sign.id[0]} {sign.id[1:]}" if spaced else sign.id
    assume(family != "virtual-unit" or sign.values[2:] != ("LSP",))  # that is REP LSP
    assert ph.parse(written).id == sign.id
    if sign.area != "EE":  # "pee14" is a leader, and no Estonian police unit
        assert ph.parse(written.lower()).id == sign.id
    assert ph.explain(written).parts


@settings(max_examples=100)
@given(sign=EVERYDAY, style=STYLES)
def test_a_role_said_inside_a_unit_is_completed_by_that_unit(sign, style):
    context = ph.Context([sign.unit], inside_unit=True)
    said = ph.say(sign, context, **style)
    assert [m.id for m in ph.resolve(said, context=context)] == [sign.id], said
