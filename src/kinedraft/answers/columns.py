"""What each column of a class file holds, from its heading, the questions that were set, and `--column`."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NamedTuple

from kinedraft.answers import prose
from kinedraft.answers.headings import (
    Role,
    column_unit,
    positive_sense,
    role_of,
    split_numbering,
    tidy,
    words_of,
)
from kinedraft.answers.identities import identity_rank
from kinedraft.errors import InputError, nearest
from kinedraft.mechanism.asking import parse_quantity
from kinedraft.mechanism.model import Mechanism
from kinedraft.mechanism.quantity import Quantity
from kinedraft.units.measures import SENSE
from kinedraft.units.numbers import plain, shown

_BRACKETS = re.compile(r"\(([^()]*(?:\([^()]*\)[^()]*)*)\)|\[([^][]*)\]")
_LOOSE_UNIT = re.compile(r"(?:(?:, ?|\b)in |, ?| / )([^ ,]+(?: [^ ,]+){0,3})")
_QUALIFIER = r"(sense|direction|dirn?|cw ?(?:/|or) ?[ac]cw|units?)"
_QUALIFIED = re.compile(
    rf"(?:(?:what is|give|state|choose|select) the )?"
    rf"{_QUALIFIER}(?: of rotation)?(?: ?[0-9]+|(?: of| for|:| -)? (?P<after>.+))?"
    rf"|(?P<before>.+?)[ _:,-]+{_QUALIFIER}",
    re.IGNORECASE,
)
# A quiz adds such columns for each question, under the question's own words.
_ABOUT_AN_ANSWER = re.compile(
    r"^(?:points?|feedback|score|marks?|grade|comments?|right answer|correct answer) ?[-–:]"
    r"|\b(?:score|feedback|comments?|upload|confident|confidence)\b"
    r"|^(?:explain|describe|why|how did|did you|(?:show )?(?:your )?workings?)\b"
    r"|[\w)\]] (?:marks?|points|grade|expected|slip|tolerance|error)$"
)
_OWN_ROLES = {
    **{"student": Role("student", ""), "variant": Role("variant", ""), "ignore": Role("other", "")},
    **{"sense": Role("sense", ""), "direction": Role("sense", ""), "unit": Role("unit", "")},
}


class SetQuestion(NamedTuple):
    """What the headings of one question can name."""

    mechanism: Mechanism
    find: Sequence[Quantity]


Finder = Callable[[SetQuestion], Sequence[Quantity]]


class ColumnReader:
    def __init__(self, questions: Sequence[SetQuestion] = (), columns: Sequence[str] = ()) -> None:
        """`columns` are the user's own readings, each HEADING=NAME."""
        self.questions = dict(enumerate(questions, int(len(questions) > 1)))
        self.told = dict(map(self._telling, columns))
        self.headings: list[str] = []  # of the tables that have been read
        self._known: dict[str, Role] = {}

    @property
    def asked(self) -> dict[str, Quantity]:
        """By the name that a column would have: v_D, or 2.v_D on a paper of several questions."""
        return {numbered(n, q.name): q for n, question in self.questions.items() for q in question.find}

    def telling(self, heading: str) -> str | None:
        """The flag that is meant for a heading. A long heading may be named by its first words."""
        text = _comparable(heading)
        starts = (flag for flag in self.told if len(text) > 30 and text.startswith(f"{flag} "))
        return text if text in self.told else next(starts, None)

    def check_all_used(self) -> None:
        for heading in self.told.keys() - set(map(self.telling, self.headings)):
            remedy = nearest(heading, [known for known in self.headings if known])
            raise InputError(f"no column is headed {shown(heading)}.", remedy, key="--column")

    def role(self, heading: str) -> Role:
        if heading not in self._known:
            text = tidy(heading)[:400]
            if (flag := self.telling(text)) is None:
                role = self._by_its_words(text)
            else:
                unit = next(filter(None, (_unit_in(part)[1] for part in [*prose.requests(text), text])), "")
                role = self.told[flag]._replace(unit=self.told[flag].unit or unit)
            if (positive := positive_sense(text)) and not column_unit(role.unit)[1]:
                role = role._replace(unit=f"{role.unit}, {'ccw' if positive > 0 else 'cw'} +")
            self._known[heading] = role
        return self._known[heading]

    def _telling(self, column: str) -> tuple[str, Role]:
        heading, _, name = (part.strip(" \"'") for part in column.rpartition("="))
        if not (heading and name):
            remedy = 'Write it like --column "Response 1=v_D" or --column "Email=student".'
            raise InputError(f"{shown(column)} is not HEADING=NAME.", remedy, key="--column")
        role = role_of(name)
        if plain(name) in _OWN_ROLES:
            role = _OWN_ROLES[plain(name)]
        elif (qualifier := self._qualifier(0, name, "")) and qualifier.name:
            role = qualifier
        elif role.kind != "scale" and not role.view:
            role = self._placed(role, lambda question: [parse_quantity(role.name, question.mechanism)], True)
            if role.kind != "answer":
                remedy = "NAME is a quantity, `student`, `variant` or `ignore`."
                raise InputError(role.doubt or f"{shown(name)} is not known.", remedy, key="--column")
        else:
            role = self._in_its_question(role)
        return _comparable(heading), role

    def _by_its_words(self, heading: str) -> Role:
        role = role_of(heading)
        if role.kind == "student":
            return role._replace(kind="identity")
        if role.kind in ("variant", "scale") or role.view:
            return self._in_its_question(role)
        number, text = split_numbering(prose.without_markup(heading))
        bare = " ".join(_BRACKETS.sub(" ", text).split()).rstrip(" :?*.")
        if _ABOUT_AN_ANSWER.search(bare.lower()) or re.search(r"\[(?:score|feedback)\]", text.lower()):
            return Role("other", heading)
        aside = next((found[1] or found[2] or "" for found in _BRACKETS.finditer(text)), "")
        if qualifier := self._qualifier(number, bare, aside):
            return qualifier
        exactly = bool(re.match(r"[0-9]+\.\S", heading))
        for part in [*prose.requests(text), text]:
            name, unit = _unit_in(part)
            found = self._quantity(Role("answer", name, "", unit, number), exactly)
            if found.kind == "answer" or (part != text and found.kind == "unknown" and prose.has_kind(name)):
                break
        words = words_of(split_numbering(heading)[1])
        if found.kind != "answer" and not unit:
            if len(SENSE.findall(plain(text))) == 2:
                return Role("sense", "")
            if identity_rank(words) is not None:
                return Role("identity", heading)
            if re.search(r"\bvariant\b", words):
                return Role("variant", heading)
        return found

    def _in_its_question(self, role: Role) -> Role:
        """A scale without a number holds for every question."""
        if 0 in self.questions:
            return role._replace(question=0)
        if role.question in self.questions or not (role.question or role.kind == "answer"):
            return role
        return role._replace(kind="unknown", doubt="nothing says which question it belongs to.")

    def _qualifier(self, number: int, bare: str, aside: str) -> Role | None:
        """A column for the sense or the unit of another: the one that it names, or else that on its left."""
        found = _QUALIFIED.fullmatch(re.sub(r"\.[0-9]+$", "", bare))
        if not found or re.search(r"\b(?:and|with|&)\b", bare):
            return None
        owner = Role("answer", "")
        if subject := found["after"] or found["before"]:
            owner = self._quantity(Role("answer", subject, question=number), False)
        elif aside:  # A grid of choices has each row's name in brackets.
            named = self._quantity(Role("answer", aside, question=number), False)
            owner = named if named.kind == "answer" else owner
        is_unit = (found[1] or found[4]).lower().startswith("unit")
        if owner.kind != "answer":
            return Role("unit" if is_unit else "sense", "") if found["after"] else None
        return owner._replace(kind="unit" if is_unit else "sense")

    def _quantity(self, role: Role, exactly: bool) -> Role:
        unit = column_unit(role.unit)[0]
        dimension, text = unit.dimension if unit else "", role.name
        name = " ".join(_BRACKETS.sub(" ", text).split()).rstrip(" :?*.=")
        shaped = role_of(name).kind == "answer"
        # Two letters are a distance only with a unit of length: vD and aD mean v_D and a_D.
        whole = name if dimension == "length" or shaped else prose.short_form(name)

        def named(question: SetQuestion) -> Sequence[Quantity]:
            if own := [q for q in question.find if q.name == name and q.dimension != "length"]:
                return own
            with suppress(InputError):
                return [parse_quantity(whole, question.mechanism)] if whole else []
            return []

        def mentioned(question: SetQuestion) -> Sequence[Quantity]:
            symbols = prose.by_symbol(text, *question)
            if dimension == "length":
                symbols += [q for q in question.find if re.search(rf"\b{re.escape(q.name)}$", name)]
            found = symbols or prose.in_words(name, dimension, *question)
            found = [q for q in dict.fromkeys(found) if dimension in ("", q.dimension)]
            return [q for q in found if q in question.find] or found if found[1:] else found

        found = self._placed(role, lambda question: named(question) or mentioned(question), exactly)
        if found.kind == "answer" or found.doubt:
            return found
        if shaped and (unit or (name[1:] and " " not in name)) and self.questions:
            return self._placed(role, lambda question: [parse_quantity(name, question.mechanism)], exactly)
        if unit and dimension != "time":
            return role._replace(kind="unknown", doubt=f"{shown(name)} is not a quantity that is known.")
        return role._replace(kind="other")

    def _placed(self, role: Role, finder: Finder, exactly: bool) -> Role:
        """Settle the quantity and its question. A form numbers its items too, so a number may not be one."""
        found: dict[int, Quantity] = {}
        doubt = ""
        for number, question in self.questions.items():
            if exactly and number and role.question not in (0, number):
                continue
            try:
                quantities = finder(question)
            except InputError as error:
                doubt = f"{error.cause} {error.remedy}"
                continue
            if quantities[1:]:
                doubt = f"it may mean {' or '.join(quantity.name for quantity in quantities)}."
            elif quantities:
                found[number] = quantities[0]
        asking = [n for n, q in found.items() if q.meaning in [own.meaning for own in self.questions[n].find]]
        numbers = asking or list(found)
        numbers = [role.question] if role.question in numbers else numbers
        if len(numbers) == 1:
            return role._replace(kind="answer", name=found[numbers[0]].name, question=numbers[0])
        if numbers:
            doubt = f"it may mean {' or '.join(numbered(n, found[n].name) for n in numbers)}."
        elif exactly and role.question > len(self.questions) > 1:
            doubt = f"the paper has no question {role.question}."
        return role._replace(kind="unknown", doubt=doubt)


def numbered(question: int, name: str) -> str:
    return f"{question}.{name}" if question else name


def _comparable(heading: str) -> str:
    return tidy(heading).casefold()


def _unit_in(text: str) -> tuple[str, str]:
    """A heading without its unit, and the unit with any words that follow it in its brackets."""
    for found in _BRACKETS.finditer(text):
        inside = re.sub(r"^(?:(?:give |answer )*in|units?:?) (?=[^,;])", "", found[1] or found[2] or "")
        if column_unit(inside)[0] and not re.fullmatch("[a-z]", inside.replace("m", "").replace("s", "")):
            return f"{text[: found.start()]} {text[found.end() :]}".strip(), inside
    for found in _LOOSE_UNIT.finditer(text):
        words = found[1].rstrip(".?:*").split()
        for unit in (" ".join(words[:count]).rstrip(".?:*") for count in range(len(words), 0, -1)):
            if column_unit(unit)[0] and unit not in ("in", "turn", "r"):
                return (text[: found.start()] + text[found.start(1) + len(unit) :]).strip(), unit
    role = role_of(text)
    return (role.name, role.unit) if role.unit and column_unit(role.unit)[0] else (text, "")
