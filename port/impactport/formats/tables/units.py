"""Column names and units, compared without regard to case, spacing or spelling."""

import re
import unicodedata

Unit = tuple[str, ...]
"""The words of a unit in their usual short form: g/cm³ is ``("g", "cm3")``."""

_SPELLINGS = {
    "in": "inch inches",
    "ft": "foot feet",
    "mil": "mils",
    "um": "μm micron microns мкм",
    "mm": "millimetre millimetres millimeter millimeters мм",
    "cm": "centimetre centimetres centimeter centimeters см",
    "m": "metre metres meter meters м",
    "km": "kilometre kilometres kilometer kilometers км",
    "g": "gram grams г",
    "kg": "кг",
    "lb": "lbs lbf pound pounds",
    "s": "sec second seconds с",
    "min": "minute minutes мин",
    "h": "hr hrs hour hours ч",
    "days": "d day сут",
    "years": "y yr yrs year год лет",
    "deg": "degree degrees град",
    "rad": "radian radians рад",
    "j": "joule joules дж",
    "n": "newton newtons н",
    "million": "106 1e6 x106",
    "percent": "pct",
    "microstrain": "με ue microstrains",
    "pa": "па",
    "kpa": "кпа",
    "mpa": "мпа",
    "gpa": "гпа",
}
_SHORT_FORM = {other: short for short, others in _SPELLINGS.items() for other in others.split()}
_UNIT_WORDS = {*_SPELLINGS, "psi", "ksi", "msi", "kip", "kips", "kn", "atm", "bar", "fps", "k"}
_PHRASES = {"g_cc": "g_cm3", "mlb": "million_lb", "μin_in": "microstrain"}
_SIGNS = str.maketrans({"%": " percent ", "°": " deg ", '"': " in ", "^": ""})
_NO_UNIT = re.compile(r"[\s(\[]*([-–—]*|none|text|ratio|count|dimensionless)[\s)\]]*", re.I)
_BRACKETED_END = re.compile(r"(.*\S)\s*[(\[]([^()\[\]]*)[)\]]", re.DOTALL)


def name_key(name: str) -> str:
    """What all the spellings of a name share.

    >>> name_key(" Spar Spacing (in)")
    'spar_spacing_in'
    """
    return "_".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", name).casefold()))


def split_unit(heading: str) -> tuple[str, str]:
    """A heading such as ``speed [km/s]`` as its name and its unit, which may be empty."""
    found = _BRACKETED_END.fullmatch(unicodedata.normalize("NFKC", heading))
    return (found[1], found[2]) if found and is_unit(found[2]) else (heading, "")


def is_unit(text: str) -> bool:
    """Whether a cell holds a unit, or a dash that says there is none."""
    return bool(text) and all(map(_is_unit_word, _words(text)))


def same_unit(stated: str, expected: str) -> bool:
    """Whether a stated unit is the expected one. A blank or a dash contradicts nothing."""
    return _words(stated) in ((), _words(expected))


def unit_in_name(name: str) -> str:
    """The unit that a field's name ends with, or nothing.

    >>> unit_in_name("density_g_cm3"), unit_in_name("poisson_ratio")
    ('g_cm3', '')
    """
    words = name.split("_")
    if "percent" in words:
        return "percent"
    start = len(words)
    while start > 1 and (_is_unit_word(words[start - 1]) or words[start - 1] == "per"):
        start -= 1
    return "_".join(words[start:])


def _words(unit: str) -> Unit:
    if _NO_UNIT.fullmatch(unit):
        return ()
    key = name_key(unit.translate(_SIGNS))
    return tuple(_short(word) for word in _PHRASES.get(key, key).split("_") if word != "per")


def _short(word: str) -> str:
    base = word.rstrip("23")
    return _SHORT_FORM.get(base, base) + word[len(base) :]


def _is_unit_word(word: str) -> bool:
    return _short(word).rstrip("23") in _UNIT_WORDS
