"""Which columns say who a student is, and which of them is taken for the student."""

from __future__ import annotations

import re
from collections.abc import Mapping

# In order of preference. These come before all the patterns, so that a file keeps the student that it had.
STUDENT_WORDS = (
    *("student", "student id", "student number", "student no", "studentid", "student #", "students"),
    *("candidate", "candidate number", "roll no", "roll number", "id", "id number", "student name", "name"),
)
_REGISTERS = (
    r"roll|reg|regd|regn|regist(?:er|ration)|enr(?:ol|l)\w*|matri[ck]\w*|mat|seat|admission|adm|index"
    r"|hall ticket|exam(?:ination)?|student'?s?|candidate|university|scholar"
)
_NUMBER = re.compile(
    rf"\b(?:{_REGISTERS}) ?(?:nos?|num|number|nummer|nr|id|code|#)(?!\w)"
    r"|(?<!course )(?<!group )\bid ?(?:no|num|number|#)(?!\w)"
    r"|^(?:your )?(?:roll|enrol+(?:ment)?|registration|matric(?:ulation|ule)?|seat|usn|prn|urn|uin|sid"
    r"|sis (?:user )?id|org ?defined ?id)$"
)
_ADDRESS = re.compile(r"\b(?:e ?mail|mail id|user ?name|user ?id|login|net ?id)\b")
_WHOLE_NAME = re.compile(
    r"\b(?:full|your|student'?s?|candidate'?s?) name\b|^name(?: ?[0-9]?$| of (?:the )?[sc]| \()"
)
_FAMILY_NAME = re.compile(r"(?:sur|last|family) ?name")
_GIVEN_NAME = re.compile(r"(?:first|given|fore) ?names?")
_PATTERNS = (_NUMBER.search, _ADDRESS.search, _WHOLE_NAME.search, _FAMILY_NAME.fullmatch)


def identity_rank(words: str) -> int | None:
    """How well a heading, in plain words, tells students apart: 0 is best. None if it does not."""
    if words in STUDENT_WORDS:
        return STUDENT_WORDS.index(words)
    return next((rank for rank, fits in enumerate(_PATTERNS, len(STUDENT_WORDS)) if fits(words)), None)


def is_name(words: str) -> bool:
    return bool(_WHOLE_NAME.search(words) or _FAMILY_NAME.fullmatch(words) or _GIVEN_NAME.fullmatch(words))


def full_name(names: Mapping[str, str]) -> str:
    """From the cells under those headings that are names."""
    whole, given, family = (
        next((text for words, text in names.items() if text and pattern.search(words)), "")
        for pattern in (_WHOLE_NAME, _GIVEN_NAME, _FAMILY_NAME)
    )
    if family and family not in whole:
        return f"{given or whole} {family}".strip()
    return whole or given


def identity_key(text: str) -> str:
    """Alike for two spellings of one student: a spreadsheet may turn 017 into 17, or into 17.0."""
    key = "".join(text.casefold().split())
    number = re.fullmatch(r"0*([0-9]+)(?:\.0)?", key)
    return number[1] if number else key
