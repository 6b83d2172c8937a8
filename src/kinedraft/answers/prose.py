"""The quantities that a heading names somewhere in a sentence, by symbol or in words."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import suppress

from kinedraft.errors import InputError
from kinedraft.mechanism.asking import parse_quantity
from kinedraft.mechanism.model import GROUND, Mechanism
from kinedraft.mechanism.naming import split_points
from kinedraft.mechanism.quantity import KINDS, Quantity

_POINTS = r"(?:[A-Z][0-9]*'*/?){1,3}(?!\w)"
_SYMBOL = re.compile(
    rf"(?<!\w)(?:[^\W\d_][\w^]*_[\w'/]+|(?:[ωαθε]|[Oo]mega|[Aa]lpha|[Tt]heta) ?{_POINTS}|[vaw]{_POINTS})"
)
_SHORT = re.compile(r"(omega|alpha|theta|[vaw])[ _]?((?:[a-z][0-9]*'*/?){1,2})", re.IGNORECASE)
# Where two start at one place, the first here is taken.
_KINDS = {
    "coriolis": r"coriolis(?:'s)?(?: component)?(?: of(?: the)?(?= acc))?(?: acceleration)?",
    "rub": r"rubbing (?:velocity|speed)|velocity of rubbing",
    "slip": r"(?:sliding|slip) (?:velocity|speed)|(?:velocity|speed) of (?:sliding|slip)",
    "aslip": r"sliding acceleration|acceleration of sliding",
    "omega": r"(?:angular|ang\.?|rotational) (?:vel(?:ocity|\.)?|speed)",
    "alpha": r"(?:angular|ang\.?) acc(?:el(?:eration)?|n)?\.?",
    "ar": r"(?:radial|centripetal|normal)(?: component of(?: the)?)? (?:acceleration|component)",
    "at": r"tangential(?: component of(?: the)?)? (?:acceleration|component)",
    "time_ratio": r"(?:time|quick[ -]return) ratio|ratio of (?:the )?times?",
    "cutting_speed": r"(?:mean |average )?cutting speed",
    "mu": r"transmission angle",
    "advantage": r"mechanical advantage",
    "swing": r"angle of (?:swing|oscillation)|swing",
    "stroke": r"(?<!cutting )(?<!return )stroke",
    "v": r"velocity|speed|vel\.?",
    "a": r"acc(?:el(?:eration)?|n)\.?",
}
_KIND = re.compile("|".join(rf"\b(?P<{kind}>{words})(?!\w)" for kind, words in _KINDS.items()), re.IGNORECASE)
_CLAUSE_END = re.compile(r"\b(?:when|if|given|using|from|to [0-9]|at th(?:e|is) instant)\b|[,;(?]|\. ")
_ASKING = re.compile(
    r"\b(?:find|determine|calculate|compute|evaluate|obtain|measure|enter|give|state|what (?:is|was))\b",
    re.IGNORECASE,
)
_GIVING = re.compile(r"\b(?:when|if|given|using|from your)\b(?:[^,;()?.]|\.(?! ))*", re.IGNORECASE)
_RELATIVE = re.compile(r"\b(?:relative|rel|respect|w\.?r\.?t)\b")
# Each makes it another quantity than the one that the rest of the words name.
_OTHER = re.compile(r"\b(?:mean|average|horizontal|vertical|component|coincident|midpoint|[xy]|during)\b")
_EXTREMES = {"max_": r"\b(?:max|maximum|greatest|peak)\b", "min_": r"\b(?:min|minimum|least)\b"}
_IDLE_WORDS = {"of", "the", "at", "on", "to", "in", "is", "what", "find", "your", "linear", "magnitude"}
_LETTERS = {"v": "v", "a": "a", "w": "omega", "ω": "omega", "omega": "omega", "α": "alpha", "alpha": "alpha"}
_ANGULAR = {"v": "omega", "a": "alpha"}


def without_markup(heading: str) -> str:
    """LaTeX, lowered letters and v(D) as they would be typed."""
    text = re.sub(r"\\(?:mathrm|text|vec|mathbf)|\\[(),;]|[$\\{}]", "", heading)
    text = re.sub(r"\b([vVaw]|ω|α|omega|alpha)\(([A-Z][\w/]{0,3})\)", r"\1_\2", text)
    return " ".join(unicodedata.normalize("NFKC", text.replace("′", "'")).split())


def requests(text: str) -> list[str]:
    """The text from each word that asks for something, such as "find". What comes before only gives data."""
    return [text[found.start() :] for found in _ASKING.finditer(text)]


def has_kind(text: str) -> bool:
    """Whether it speaks of some quantity, known or not."""
    return bool(_KIND.search(text) or _SYMBOL.search(text))


def short_form(name: str) -> str:
    """The usual spelling of a name such as VD, wOC or omegaOC. Empty for any other."""
    found = _SHORT.fullmatch(name)
    return f"{found[1].lower().replace('w', 'omega')}_{found[2]}" if found else ""


def by_symbol(text: str, mechanism: Mechanism, find: Sequence[Quantity]) -> list[Quantity]:
    """In the order of the text. A name such as piston_effort may have a space for its underscore."""
    names = [re.sub("^w_?", "omega_", symbol) for symbol in _SYMBOL.findall(_GIVING.sub(" ", text))]
    words = f" {re.sub(r'[^a-z0-9]+', ' ', text.lower())} "
    spaced = [
        q for q in find if "_" in q.name and q.name.islower() and f" {q.name.replace('_', ' ')} " in words
    ]
    return list(dict.fromkeys([*_parsed(names, mechanism), *spaced]))


def in_words(text: str, dimension: str, mechanism: Mechanism, find: Sequence[Quantity]) -> list[Quantity]:
    """ "Acceleration of D" or "Velocity of the ram". `dimension` is that of the heading's unit, if any."""
    if letter := _LETTERS.get(text.lower()) if dimension else None:
        return [quantity for quantity in find if quantity.kind == letter]
    found = _KIND.search(text)
    if not found or not found.lastgroup:
        return []
    kind = _ANGULAR.get(found.lastgroup, found.lastgroup) if "angular" in dimension else found.lastgroup
    before = _CLAUSE_END.split(text[: found.start()])[-1]
    after = _CLAUSE_END.split(text[found.end() :])[0]
    rest = f"{before} {after}".lower()
    extreme = "".join(prefix for prefix, words in _EXTREMES.items() if re.search(words, rest))
    if KINDS[kind].subject == "none":
        owners = [f"{kind}_{point}" for point in _lettered(after, mechanism)]
        asked = [quantity for quantity in _parsed(owners, mechanism) if quantity in find]
        return asked or list(_parsed([extreme + kind], mechanism))
    if _OTHER.search(rest):
        return []
    subject = _subject(kind, after, mechanism) or _subject(kind, before, mechanism)
    if subject:
        return list(_parsed([f"{extreme}{kind}_{subject}"], mechanism))
    # With no subject at all, it is the only one of its kind that is asked for.
    nameless = set(re.findall(r"\w+", rest)) <= _IDLE_WORDS or KINDS[kind].subject == "slider"
    # A bare "speed" in rpm is as likely to be the drive's, which is given.
    nameless &= kind == found.lastgroup
    return [quantity for quantity in find if quantity.kind == kind] if nameless else []


def _parsed(names: Sequence[str], mechanism: Mechanism) -> Iterator[Quantity]:
    for name in names:
        with suppress(InputError):
            yield parse_quantity(name, mechanism)


def _lettered(clause: str, mechanism: Mechanism) -> list[str]:
    """The words that are made of the mechanism's points: in capitals, or the last word of all."""
    words, found = re.findall(r"[\w']+", clause), []
    for word in words:
        if (word.isupper() or word is words[-1]) and word.lower() not in _IDLE_WORDS:
            with suppress(InputError):
                if set(split_points(word)) <= mechanism.carriers.keys():
                    found.append(word.upper())
    return found


def _subject(kind: str, clause: str, mechanism: Mechanism) -> str:
    lettered, words = _lettered(clause, mechanism), clause.lower()
    if KINDS[kind].subject == "link":
        links = [name for name in lettered if split_points(name)[1:]] + re.findall(r"\blink ([0-9]+)", words)
        return links[0] if links else _link_called(words, mechanism)
    points = [name for name in lettered if not split_points(name)[1:]]
    if KINDS[kind].subject != "points":
        return points[0] if points else ""
    if _RELATIVE.search(words):
        return "/".join(points) if len(points) == 2 else ""
    if points and " on " in words and points[0] in mechanism.sliders:
        return ""  # The block, or the point of the guide that is under it?
    if not points and re.search(r"\b(?:ram|piston|slider|tool|cross-?head)\W*$", words):
        points = _on_fixed_guides(mechanism)
    return points[0] if len(points) == 1 else ""


def _on_fixed_guides(mechanism: Mechanism) -> list[str]:
    return [slider.pin for slider in mechanism.sliders.values() if slider.guide == GROUND]


def _link_called(words: str, mechanism: Mechanism) -> str:
    """The link that a textbook's word stands for, where only one can be meant."""
    links: list[str] = []
    if re.search(r"\b(?:lever|slotted (?:link|bar))\W*$", words):
        links = [slider.guide for slider in mechanism.sliders.values() if slider.guide != GROUND]
    elif re.search(r"\b(?:connecting[ -]|con-?)rod\W*$", words):
        carriers = (body for pin in _on_fixed_guides(mechanism) for body in mechanism.carriers[pin])
        links = [body for body in carriers if mechanism.bodies[body].kind != "block"]
    return links[0] if len(links) == 1 else ""
