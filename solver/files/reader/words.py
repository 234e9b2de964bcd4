"""The words of words.toml, and which field a header names."""

import re
import tomllib
import unicodedata
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

_DATA = tomllib.loads(Path(__file__).with_name("words.toml").read_text(encoding="utf-8"))
_CJK = "\u3400-\u9fff\uac00-\ud7a3"
_TOKEN = re.compile(rf"[{_CJK}]+|[^\W_{_CJK}]+")
_SUFFIX = re.compile(rf"(?<=[{_CJK}]{{2}})(?=(?:日期|时间|시간|시각|날짜|일자)$)")
_PARTS = re.compile(rf"[\n/()\[\]]|(?<=[{_CJK}])\s*(?=[A-Za-z])|(?<=[A-Za-z])\s*(?=[{_CJK}])")


def tidy(text: str) -> str:
    """Text in one letter case and width, with single spaces."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def key(text: str) -> str:
    """What is left of a text to compare: its letters and digits."""
    return re.sub(r"[\W_]+", "", tidy(text))


def tokens(header: str) -> list[str]:
    return _TOKEN.findall(_SUFFIX.sub(" ", tidy(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header))))


def _split(words: str) -> list[str]:
    return [tidy(word) for word in re.split(r"[|\n]", words)]


QUALIFIERS, OWNERS, DATES, TIMES, TOTALS, BLANKS, CANCELLED, WEEKDAYS = (
    frozenset(_split(_DATA[name]))
    for name in ("qualifiers", "owners", "dates", "times", "totals", "blanks", "cancelled", "weekdays")
)
_BOX_KINDS = frozenset(_split(_DATA["box_kinds"]))
MONTHS = {word: number for number, words in enumerate(_DATA["months"], 1) for word in _split(words)}
UNITS = {key(word): unit for unit, words in _DATA["units"].items() for word in _split(words)}
_HEADERS = {
    key(word): (field, rank) for field, words in _DATA["headers"].items() for rank, word in enumerate(_split(words))
}


class Match(NamedTuple):
    """The least match is the best. A `partial` one rests on a part of the header, such as one of its languages."""

    partial: bool
    rank: int
    field: str


@lru_cache(maxsize=4096)
def match(header: str) -> Match | None:
    if len(header) > 80:
        return None
    if found := _whole(header):
        return Match(False, found[1], found[0])
    unsized = _whole(" ".join(word for word in tokens(header) if word not in _BOX_KINDS))
    if unsized and unsized[0] in ("moves", "discharge", "load", "restow"):
        return Match(True, unsized[1], unsized[0])
    parts = [part for part in _PARTS.split(unicodedata.normalize("NFKC", header)) if set(tokens(part)) - QUALIFIERS]
    known = [found for part in parts if (found := _whole(part))]
    return Match(len(known) < len(parts), known[0][1], known[0][0]) if known else None


def _whole(header: str) -> tuple[str, int] | None:
    every = tokens(header)
    bare = [word for word in every if word not in QUALIFIERS]
    trimmed = [every[:end] for end in range(len(every), 0, -1) if QUALIFIERS.issuperset(every[end:])]
    for words in (*trimmed, bare, [word for word in bare if word not in OWNERS]):
        if found := _HEADERS.get("".join(words)):
            return found
    return None
