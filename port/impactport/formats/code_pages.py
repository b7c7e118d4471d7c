"""Which 8-bit code page turns a file's bytes into plausible words.

General-purpose detectors need more text than the one title line of a deck, so this one asks a
narrower question: are the non-ASCII characters Russian words, accents inside Latin words, or
the signs that engineers type?
"""

import re

# In order of preference when they are equally plausible.
_CODE_PAGES = ("cp1252", "cp1251", "cp437", "cp850", "cp866", "koi8-r", "mac-roman")

_SIGNS = frozenset("°±µ²³×·–—‘’“”«»€£½¼№\xa0")
_ACCENTED = frozenset("äöüßéèêëàâáçñíîïóôúùûåæøãõÄÖÜÉÅÆØ")
_COMMON_RUSSIAN = frozenset("оеаинтсрвлкмдпу")
_WORD_OR_SIGN = re.compile(r"[^\W\d_°µ²³½¼]+|[^\x00-\x7f]")
_RUSSIAN_WORD = re.compile(r"[А-ЯЁ]*[а-яё]*")
_SAMPLE_WORDS = 2000


def likeliest_code_page(data: bytes) -> str:
    sample = b" ".join([word for word in data.split() if not word.isascii()][:_SAMPLE_WORDS])
    return max(_CODE_PAGES, key=lambda page: _plausibility(sample, page))


def _plausibility(sample: bytes, page: str) -> float:
    try:
        text = sample.decode(page)
    except UnicodeDecodeError:
        return float("-inf")
    return sum(_score(word) for word in _WORD_OR_SIGN.findall(text) if not word.isascii())


def _score(word: str) -> float:
    foreign = [letter for letter in word if not letter.isascii()]
    if word in _SIGNS:
        return 1
    if _RUSSIAN_WORD.fullmatch(word):
        common = sum(letter in _COMMON_RUSSIAN for letter in word.lower())
        usual_case = 1 if word[1:].islower() else 0.95
        return usual_case * (len(word) + common) / 2 if len(word) > 1 else 0.5
    well_cased = word.isupper() or word[1:].islower()
    if well_cased and len(foreign) < len(word) and _ACCENTED.issuperset(foreign):
        return len(foreign)
    return -len(foreign)
