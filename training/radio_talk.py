"""Whole transmissions, as crews say them. The words are drawn at random, so they mean little."""

import random

from num2words import num2words

from phraseology.signs.number_words import digit_names
from training import phrases

_CLIPPED = [
    ["nolla"], ["yks"], ["kaks"], ["kolme", "kol"], ["neljä", "nel"], ["viis"], ["kuus"],
    ["seittemän", "seiska", "seitsemän"], ["kaheksan", "kasi"], ["yheksän", "ysi"],
]  # fmt: skip
_NOUNS = [
    "nolla", "ykkönen", "kakkonen", "kolmonen", "nelonen",
    "vitonen", "kutonen", "seiska", "kasi", "ysi",
]  # fmt: skip
_STEMS = [
    "nolla", "yhde", "kahde", "kolme", "neljä", "viide", "kuude", "seitsemä", "kahdeksa", "yhdeksä",
]  # fmt: skip
_ENDINGS = ["lle", "lle", "lle", "ltä", "llä", "n"]
_FILLERS = "öö tota niinku siis joo no eli tuota niin okei ja että hei"
_CORRECTIONS = ["korjaan", "tai siis", "ei kun", "eiku", "anteeksi", "siis", "tarkoitan"]
_URGENCIES = "aa bee see dee aarne bertta celsius daavid"
_REPLIES = """kuulee, kuulee, kuuntelee, kutsuu, kuuleeko, kuittaa, selvä, kuitti, kuuntelen, loppu,
    matkalla, kohteessa, kohteessa, vapaa, vapaana, asemalla, perillä, kuljettaa, lähdössä,
    potilas kohdattu, peruttu, ei hälytettävissä, valmiudessa, toista, odota, kiitos, sain"""
_WORDS = """ajetaan ajakaa aloitetaan alue asema asunto auto autoa ei ehkä etelän haetaan heti
    hallinnassa henkilöä hengittää huoltoon hälytys ihmistä ilmoita itään jatketaan johtaa jos
    jälkiraivaus kaikki kaista kanssa katolla kellarissa kerros kerroksessa kiinni kilometriä kohta
    kohde kohteeseen kolari kuljetus kunnossa kun lapsi letku liekit liikenne lisää loukkaantunut
    lähtee lähdetään länteen me meillä menee mennään metriä minuuttia missä mukaan nyt noin ohjaus
    olemme ollaan on onko osoite ottakaa ovi paikalla palaa palo pihalla pohjoiseen poliisi potilas
    potilasta puheryhmä puolella päästä raivaus rakennus risteys sairaalaan sammutettu sammutus
    savua savusukellus se selvitys siellä siirtyy sinne sisällä sitten säiliö takana tarvitaan te
    tehtävä tehtävälle teille tiedustelu tielle tilanne tulee tulossa tuuletus tänne täällä ulkona
    vaara valmis varmistaa vettä vielä voitte vuotta yksikkö yksikköä ylös"""


def transmission(rng: random.Random) -> str:
    """Call signs and talk. A comma is where the speaker may pause."""
    layouts = [
        [sign, sign],
        [sign, sign, talk],
        [sign, sign, fact],
        [sign, reply],
        [sign, reply],
        [sign, reply, fact],
        [sign, talk],
        [reply, sign],
        [talk, sign],
        [talk, inflected_sign, talk],
        [inflected_sign, talk],
        [fact, talk],
        [sign, correction, digits],
    ]
    text = ""
    for write in rng.choice(layouts):
        if text:
            text += rng.choice([", ", " "])
        if rng.random() < 0.08:
            text += f"{rng.choice(_FILLERS.split())} "
        text += write(rng)
    return text


def sign(rng: random.Random) -> str:
    return _around(digits(rng), rng)


def inflected_sign(rng: random.Random) -> str:
    """A call sign whose last digit has a case ending: "yks nolla kolmelle"."""
    last = rng.randrange(10)
    stem = _STEMS[last] if rng.random() < 0.6 else _NOUNS[last].replace("nen", "se")
    ending = rng.choice(_ENDINGS)
    if set(stem) & set("aou"):
        ending = ending.replace("ä", "a")
    return f"{_opening(rng)} {digits(rng, rng.choice([1, 2, 2]))} {stem}{ending}".strip()


def digits(rng: random.Random, count: int = 0) -> str:
    """Digit by digit, as carefully or as loosely as this speaker says them."""
    looseness = rng.choice([0, 0, 0.5, 1])
    words = []
    for _ in range(count or rng.choice([2, 3, 3, 3, 3, 4])):
        digit = rng.randrange(10)
        if rng.random() >= looseness:
            words.append(digit_names("fi")[digit])
        else:
            words.append(_NOUNS[digit] if rng.random() < 0.1 else rng.choice(_CLIPPED[digit]))
    return " ".join(words)


def reply(rng: random.Random) -> str:
    return rng.choice(_REPLIES.split(",")).strip()


def correction(rng: random.Random) -> str:
    return rng.choice(_CORRECTIONS)


def fact(rng: random.Random) -> str:
    """A task code, a strength, an X code or an amount."""
    code, urgency = digits(rng, 3), rng.choice(_URGENCIES.split())
    strength = rng.choice([" ", " plus "]).join(digits(rng, 1) for _ in range(rng.randint(2, 3)))
    amount = str(num2words(rng.choice([rng.randrange(2, 30), rng.randrange(2, 300)]), lang="fi"))
    return rng.choice(
        [
            f"{rng.choice(['tehtävä', 'koodi', 'koodilla'])} {code} {urgency}",
            f"{code} {urgency}",
            f"{urgency} {code}",
            strength,
            f"{rng.choice(['vahvuus', 'vahvuudella'])} {strength}",
            f"äks {digits(rng, 1)}",
            f"{amount} {rng.choice(_WORDS.split())}",
        ]
    )


def talk(rng: random.Random) -> str:
    words = []
    for _ in range(rng.randint(1, 4)):
        is_of_the_trade = rng.random() < 0.6
        words.append(rng.choice(_WORDS.split()) if is_of_the_trade else phrases.chat_word(rng))
    return " ".join(words)


def _around(number: str, rng: random.Random) -> str:
    """The rest of a call sign."""
    draw = rng.random()
    if draw < 0.07:
        return phrases.rare_call(rng)
    if draw < 0.15:
        return f"{_opening(rng)} {number} {phrases.role(rng)} {digits(rng, 1)}".strip()
    if draw < 0.3:
        return f"{_opening(rng)} {phrases.leader(rng)} {digits(rng, rng.randint(1, 2))}".strip()
    if draw < 0.35:
        number = str(num2words(rng.randrange(10, 1000), lang="fi"))
    return f"{_opening(rng)} {number}".strip()


def _opening(rng: random.Random) -> str:
    sector, region = (entry.fi for entry in phrases.sector_and_region(rng))
    return rng.choices(["", sector, region, f"{sector} {region}"], [4, 1, 2, 3])[0]
