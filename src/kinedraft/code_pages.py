"""Guessing the code page of text that is not Unicode, and the other code pages that fit it too."""

from __future__ import annotations

import codecs
import locale
import re
import unicodedata
from itertools import pairwise

WESTERN = ["cp1252", "cp1250"]
ALPHABETS = ["cp1251", "cp1253", "cp1255", "cp1256"]
TWO_BYTE = ["cp932", "gbk", "cp949", "cp950"]
_STRAY = re.compile("[\udc80-\udcff]")
# Letters of Central Europe that Western Europe's code page has as signs, or not at all.
_CENTRAL = rb"[a-zA-Z][\xa3\xa5\xaf\xb3\xb9\xbe\xbf\x9f][a-z]|[\x8d\x8f\x9d]"
# The common letters of each. The whole code page takes almost any pair of bytes.
_COMMON = {"gbk": "gb2312", "cp949": "euc_kr", "cp950": "big5", "cp932": "shift_jis"}


def guessed(data: bytes) -> tuple[str, str]:
    """The text, and the name of the encoding that it was taken to be in."""
    text = data.decode("utf-8", errors="surrogateescape")
    strays = len(_STRAY.findall(text))
    if 2 * strays < len(text) - len(text.encode("ascii", errors="ignore")):
        # Mostly sound UTF-8, with a few bytes pasted in from elsewhere.
        mended = _STRAY.sub(lambda stray: bytes([ord(stray[0]) & 0xFF]).decode("cp1252", "replace"), text)
        return mended, "UTF-8 mixed with cp1252"
    data = data.removeprefix(codecs.BOM_UTF8)
    page = _code_page(data)
    return data.decode(page, errors="replace"), page


def _code_page(data: bytes) -> str:
    """Detectors misjudge the odd accent or degree sign, so they are asked only about whole foreign words."""
    for page in TWO_BYTE:
        # Each has the degree sign in a place of its own.
        if re.search(rb"\d ?" + re.escape("°".encode(page)), data):
            return page
    words = re.findall(rb"[\x80-\xff][\x40-\xff]*", data[:100_000])
    if re.search(rb"[\xc0-\xff]{4}|(?:[\x81-\x9f][\x40-\xfc]){3}|[\xa1-\xff]{6}", data):
        from charset_normalizer import from_bytes

        # An alphabet's small letters fill the top of its code page; a two-byte script uses all of it.
        sample = b" ".join(words)
        small = len(re.findall(rb"[\xdc-\xff]", sample)) > 0.6 * sum(map(len, words))
        found = from_bytes(sample, cp_isolation=ALPHABETS + TWO_BYTE * (not small))
        own = codecs.lookup(locale.getencoding()).name
        if any(own in match.could_be_from_charset for match in found):
            return own
        if best := found.best():
            # Chinese read as Korean is strewn with ideographs, which Korean seldom has.
            mixed = best.encoding == "cp949" and re.search("[\u4e00-\u9fff\uf900-\ufaff]", str(best))
            return "gbk" if mixed else best.encoding
    return "cp1250" if re.search(_CENTRAL, data) else "cp1252"


def rivals(data: bytes, guess: str) -> dict[str, str]:
    """The other code pages in which the text is made of letters too, each with its first word."""
    lines = b"\n".join(re.findall(rb"(?m)^[^\n\x80-\xff]*+[\x80-\xff].*$", data[:100_000]))
    whole_words = guess not in WESTERN or re.search(rb"[\x80-\xff]{3}", lines)
    found: dict[str, str] = {}
    for page in [*TWO_BYTE, *ALPHABETS] if whole_words else WESTERN:
        try:
            text = lines.decode(_COMMON.get(page, page))
            differs = text != lines.decode(guess, errors="replace")
        except (UnicodeError, LookupError):
            continue
        if differs and _is_writing(text) and (page in TWO_BYTE or first_word(text)[1:]):
            found[page] = first_word(text)
    return found


def first_word(text: str) -> str:
    """The first with a letter that is not ASCII."""
    word = re.search(r"\w{0,12}[^\W\x00-\xbf]\w{0,12}", text)
    return word[0] if word else ""


def _is_writing(text: str) -> bool:
    """Without stray signs, half-width kana, or capitals inside a word."""
    odd = (c for c in text if not c.isascii() and c not in "°²×«»–—’“”·、。，（）：")
    jumbled = any(a.islower() and b.isupper() and not (a + b).isascii() for a, b in pairwise(text))
    return not jumbled and all(
        unicodedata.category(c)[0] in "LM" and not "\uff61" <= c <= "\uff9f" for c in odd
    )
