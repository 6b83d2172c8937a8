"""The capitals of other alphabets that cannot be told from Latin ones."""

from __future__ import annotations

_LATIN = str.maketrans("АВЕКМНОРСТУХІЈЅ" + "ΑΒΕΖΗΙΚΜΝΟΡΤΥΧ", "ABEKMHOPCTYXIJS" + "ABEZHIKMNOPTYX")


def in_latin(name: str) -> str:
    return name.translate(_LATIN)
