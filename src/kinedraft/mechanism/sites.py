"""The points in a quantity's name, as a sheet letters them."""

from __future__ import annotations

import re

from kinedraft.errors import InputError
from kinedraft.mechanism.model import Mechanism, Ring
from kinedraft.mechanism.naming import find_point, split_points
from kinedraft.mechanism.quantity import Site
from kinedraft.mechanism.topology import link_numbers

# Links beyond the ninth are parted from the other number: I1_12.
_PART = re.compile(r"i[0-9]+[_,.][0-9]+|[^\W\d_]'*[0-9]*'*(?:[,.][0-9]+| on [0-9]+)?")


def read_sites(subject: str, mechanism: Mechanism) -> list[Site]:
    """The points in plain text such as "b/b4" or "i13b"."""
    text = re.sub(r"(?<=[^\W\d_])_(?=[0-9])|/|(?<=[0-9'])_(?![0-9])", "", subject)
    parts = _PART.findall(text)
    if "".join(parts).replace(" ", "") != text.replace(" ", "") or not parts:
        parts = split_points(text)
    return [_site(part.upper(), mechanism) for part in parts]


def _site(name: str, mechanism: Mechanism) -> Site:
    if name in mechanism.carriers:
        return Site(name)
    bodies = {str(number): body for body, number in link_numbers(mechanism).items()}
    parted = re.split(r"[_,.]| ON ", name)
    ways = [parted] if parted[1:] else [[name[:cut], name[cut:]] for cut in range(len(name) - 1, 0, -1)]
    for letter, number in (way for way in ways if way[1] in bodies):
        body = bodies[number]
        if letter in mechanism.bodies[body].points:
            return Site(letter)
        if letter in mechanism.carriers or (mechanism.contacts and letter[0] in "TUW"):
            return Site(letter, int(number), body)
        if letter[0] == "I" and letter[1:] in bodies and letter[1:] != number:
            first, second = sorted((int(letter[1:]), int(number)))
            return Site(f"I{first}{'_' if second > 9 else ''}{second}", centre=(first, second))
    if re.fullmatch("I[0-9][0-9_,.]+", name):
        raise InputError(f"there is no centre {name}.", f"Name it by two links from 1 to {len(bodies)}: I13.")
    if len(name) == 1 and name in _given_letters(mechanism):
        return Site(name)
    return Site(find_point(name, mechanism.carriers))


def _given_letters(mechanism: Mechanism) -> str:
    """Those that a construction may give to a contact, the centre of a circle, or an Assur point."""
    circular = mechanism.discs or any(isinstance(slider.track, Ring) for slider in mechanism.sliders.values())
    return (
        ("TUW" if mechanism.contacts else "")
        + ("KLJ" if circular else "")
        + ("S" if len(mechanism.bodies) > 5 else "")
    )


def is_own(site: Site, mechanism: Mechanism) -> bool:
    """Whether the file itself names the point."""
    return not site.number and site.letter in mechanism.carriers


def bodies_at(site: Site, mechanism: Mechanism) -> tuple[str, ...]:
    """Those that it is a point of, as far as that is known."""
    return (site.body,) if site.body else mechanism.carriers.get(site.letter, ())
