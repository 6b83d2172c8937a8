"""From the name of a quantity, as it is typed or as a sheet prints it, to the quantity."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

from kinedraft.errors import InputError, nearest
from kinedraft.mechanism.census import Loop
from kinedraft.mechanism.force_names import PRINTED_COMPONENT, PRINTED_FORCE, printed_force, printed_working
from kinedraft.mechanism.grashof import four_bar_loops
from kinedraft.mechanism.letters import in_latin
from kinedraft.mechanism.model import GROUND, Body, Mechanism
from kinedraft.mechanism.naming import (
    find_moving,
    find_point,
    find_slider,
    find_span,
    find_wheel,
    link_quantity,
    slider_name,
    split_points,
)
from kinedraft.mechanism.quantity import KINDS, Quantity, Site
from kinedraft.mechanism.recognise import cranks, slider_crank
from kinedraft.mechanism.sites import bodies_at, is_own, read_sites
from kinedraft.mechanism.topology import link_numbers
from kinedraft.mechanism.travel import drive_radius
from kinedraft.units.numbers import plain, shown

_GREEK = {"ω": "omega", "α": "alpha", "ε": "alpha", "β": "beta", "θ": "theta", "φ": "phi", "μ": "mu"}
# What the sheets print for quantities that have no subject.
_SYMBOLS = {
    **{"alpha": "cutting_angle", "beta": "return_angle", "max_mu": "mu_max", "min_mu": "mu_min"},
    **{"f": "kutzbach", "mobility": "kutzbach", "n": "links", "j": "lower_pairs", "h": "higher_pairs"},
    **{"t_c": "cutting_time", "t_r": "return_time"},
    **{"f_piston": "piston_effort", "f_rod": "rod_thrust", "f_side": "side_thrust", "p_drive": "power"},
    **{"f_crank": "crank_effort", "f_bearing": "bearing_thrust", "t_crank": "turning_moment"},
}
# A letter with its superscript, in any of the notations.
_SUPERSCRIPTS = {
    **dict.fromkeys(("ar", "an"), "ar"),
    **dict.fromkeys(("at", "aτ"), "at"),
    **dict.fromkeys(("ac", "acor", "ak"), "coriolis"),
    **dict.fromkeys(("as", "aslip"), "aslip"),
    **{"vslip": "slip", "vtrans": "transmission", "vrub": "rub", "vmin": "vmin"},
}
_GRASHOF = ("s", "p", "q", "l")  # a four-bar's links, from the shortest
_TYPED = {name.casefold(): name for name, kind in KINDS.items() if kind.subject != "derived"}
_PREFIX = re.compile(
    f"({'|'.join(sorted(_TYPED, key=len, reverse=True)).replace('_', '[_ -]')})(?:[_ ](.+))?"
)


def parse_find(names: Iterable[str], mechanism: Mechanism) -> tuple[Quantity, ...]:
    """Each quantity once. A centre's own name asks for both of its coordinates."""
    # A list is split at its commas, and so is a subscript such as that of I1,12.
    names = re.sub(r"\n(?=[0-9])", ",", "\n".join(names)).splitlines()
    spread = ([f"x_{name}", f"y_{name}"] if _is_centre(name, mechanism) else [name] for name in names)
    return tuple(dict.fromkeys(parse_quantity(name, mechanism) for names in spread for name in names))


def parse_quantity(name: str, mechanism: Mechanism) -> Quantity:
    """Resolve a name such as "v_CB" or "ω_dc". The result has the one spelling that results use."""
    if not name.isascii() and all(map(str.isascii, [*mechanism.carriers, *mechanism.discs])):
        name = in_latin(name)
    text = printed_force(_spelled_out(name), mechanism)
    if worked := printed_working(text, mechanism):
        return worked
    found = _PREFIX.fullmatch(text)
    for unknown, dimension in mechanism.unknowns.items():
        if plain(unknown) == text and "_" in text and (not found or unknown[2:] in mechanism.ground.points):
            return Quantity(unknown, "unknown", measure=dimension)
    if found and (found[2] or KINDS[_kind(found[1])].subject == "none"):
        try:
            return _resolve(_kind(found[1]), (found[2] or "").replace("{", "").replace("}", ""), mechanism)
        except InputError as error:
            if found[1] not in ("v", "a") or not re.fullmatch("[a-z]{4,}", found[2]):
                raise InputError(f"in {shown(name)}, {error.cause}", error.remedy) from None
        # A word, as in v_sliding, and not a string of points.
        remedy = f"Use one of: {', '.join(usual_names(mechanism)[:60])}."
    else:
        with suppress(InputError):
            return _distance(text, mechanism)
        if text in _GRASHOF and (loops := four_bar_loops(mechanism)):
            return _by_rank(_GRASHOF.index(text), *loops[0], mechanism)
        if text == "ma":
            return Quantity("advantage", "advantage")
        remedy = nearest(text, usual_names(mechanism))
        if _is_centre(name, mechanism):
            remedy = f"Ask for its coordinates, x_{name} and y_{name}."
    raise InputError(f"there is no quantity called {shown(name)}.", remedy)


def is_quantity_name(name: str) -> bool:
    """Whether a heading is shaped like a quantity's name, in whatever mechanism. Distances are not."""
    if any(printed.fullmatch(_spelled_out(name)) for printed in (PRINTED_FORCE, PRINTED_COMPONENT)):
        return True
    found = _PREFIX.fullmatch(_spelled_out(name))
    if not found or plain(name) in ("f", "n", "j", "h", "links"):
        return False
    kind = KINDS[_kind(found[1])]
    if kind.subject == "quantity":
        return bool(found[2]) and is_quantity_name(found[2])
    return "_" in name or found[1] not in ("s", "x", "y", "u", "f", "n")


def usual_names(mechanism: Mechanism) -> list[str]:
    """Those most often asked for. Not every one need apply."""
    links = [name for name, body in mechanism.bodies.items() if body.kind not in ("ground", "block")]
    moving = [point for point in mechanism.carriers if point not in mechanism.ground.points]
    groups = (
        (("v", "a"), moving),
        (("omega", "alpha", "theta", "vmin"), links),
        (("s", "slip", "aslip", "coriolis"), list(mechanism.sliders)),
        (("rub",), list(mechanism.pins)),
    )
    rarer = (
        (("max_v", "max_a", "angle_max_v", "stroke", "x", "y", "vx", "vy", "ax", "ay"), moving),
        (("max_omega", "max_alpha"), links),
    )

    def names(table: Iterable[tuple[tuple[str, ...], list[str]]]) -> Iterator[str]:
        return (f"{kind}_{subject}" for kinds, subjects in table for kind in kinds for subject in subjects)

    return [*names(groups), *(name for name, kind in KINDS.items() if kind.subject == "none"), *names(rarer)]


def _spelled_out(name: str) -> str:
    """In plain text, with words for Greek letters and superscripts: "a^r_BA" is "ar_ba"."""
    text = plain(re.sub(r"^\s*([va])(?=[A-Z][\w/']*\s*$)", r"\1_", name))
    text = re.sub(r"^([vafr](?:\^[^\W\d_]+)?)(?=[0-9]+$)", r"\1_", text)
    for letter, word in _GREEK.items():
        text = re.sub(f"^{letter}(?:[_ ]|(?=.))", f"{word}_", word if text == letter else text)
    text = re.sub(
        r"^(omega|alpha|theta|mu)(?=[0-9])",
        r"\1_",
        text.replace("epsilon", "alpha"),
    )
    text = re.sub(r"^([va])(_[^^]+)\^\{?(\w+)\}?$", r"\1\3\2", text)
    if (found := re.match(r"([va])\^?\{?([^\W_]+)\}?(?=_)", text)) and found[1] + found[2] in _SUPERSCRIPTS:
        text = _SUPERSCRIPTS[found[1] + found[2]] + text[found.end() :]
    return _SYMBOLS.get(text, text)


def _kind(prefix: str) -> str:
    return _TYPED[re.sub("[ -]", "_", prefix)]


def _is_centre(name: str, mechanism: Mechanism) -> bool:
    try:
        return [bool(site.centre) for site in read_sites(plain(name), mechanism)] == [True]
    except InputError:
        return False


def _resolve(kind: str, subject: str, mechanism: Mechanism) -> Quantity:
    return _SUBJECTS[KINDS[kind].subject](kind, subject, mechanism)


def _of_the_whole(kind: str, subject: str, mechanism: Mechanism) -> Quantity:
    if not subject:
        return Quantity(kind, kind)
    if kind == "mu" and re.fullmatch("[1-4]", subject):
        return Quantity(f"mu_{subject}", "mu_at", position=int(subject))
    if f"{kind}_of" not in KINDS:
        raise InputError(f"nothing can follow {kind}.", f"Write {kind} alone.")
    point = find_point(subject, mechanism.carriers)
    return Quantity(f"{kind}_{point}", f"{kind}_of", point)


def _over_the_cycle(kind: str, subject: str, mechanism: Mechanism) -> Quantity:
    base = parse_quantity(subject, mechanism)
    if not KINDS[base.kind].instant or base.kind in ("klein", "working"):
        raise InputError(f"{base.name} has no values over the cycle.", f"Ask for {base.name} itself.")
    if "_" in kind and mechanism.drives:
        place, where = "angle" if drive_radius(mechanism) else "position", kind.partition("_")[2]
        if kind != f"{place}_{where}":
            cause = f"the drive {'turns' if place == 'angle' else 'slides, so it has no angle'}."
            raise InputError(cause, f"Ask for {place}_{where}_{base.name}.")
    return Quantity(f"{kind}_{base.name}", kind, base=base)


def _distance(text: str, mechanism: Mechanism) -> Quantity:
    letters = text.upper()
    ours = [letter in mechanism.carriers for letter in letters]
    if letters.isalpha() and len(ours) == 2 and not all(ours) and _in_kleins_figure(letters, mechanism):
        return Quantity(letters, "klein")
    sites = read_sites(text, mechanism)
    if len(set(sites)) != 2 or len(sites) != 2:
        raise InputError("a distance is between two points.")
    name, (first, second) = sites[0].name + sites[1].name, (bodies_at(site, mechanism) for site in sites)
    kind = "centre_distance" if any(site.centre for site in sites) else "distance"
    rigid = all(is_own(site, mechanism) for site in sites) and set(first) & set(second)
    return Quantity(name, "length" if rigid else kind, sites=tuple(sites))


def _by_rank(rank: int, loop: Loop, lengths: tuple[float, ...], mechanism: Mechanism) -> Quantity:
    link = sorted(range(4), key=lengths.__getitem__)[rank]
    return _distance(plain(loop.joints[link - 1].name + loop.joints[link].name), mechanism)


def _in_kleins_figure(letters: str, mechanism: Mechanism) -> bool:
    """Klein's M, Q and N give way to R, S and T where the problem has taken them."""
    engine = slider_crank(mechanism)
    if engine is None:
        return False
    spare = [letter for letter in "RSTUVW" if letter not in mechanism.carriers]
    added = [*"MQN", *spare[: sum(letter in mechanism.carriers for letter in "MQN")]]
    return set(letters) <= {engine.crank.start, engine.crank.end, *added}


def _of_a_point(kind: str, subject: str, mechanism: Mechanism) -> Quantity:
    site, *others = read_sites(subject, mechanism)
    if others:
        raise InputError("one point must be named.", f"Write {kind}_{site.name}.")
    return Quantity(f"{kind}_{site.name}", f"centre_{kind}" if site.centre else kind, sites=(site,))


def _of_points(kind: str, subject: str, mechanism: Mechanism) -> Quantity:
    if (kind, subject) == ("v", "in") and mechanism.drives and not {"I", "N"} <= set(mechanism.carriers):
        return _input_speed(mechanism)
    if kind in ("v", "a") and (belt := find_wheel(subject, mechanism.bodies) or "") in mechanism.belts:
        return Quantity(f"{kind}_{belt}", kind, sites=(Site("", link_numbers(mechanism)[belt], belt),))
    if subject.isdecimal() and kind in ("v", "a"):
        body = _numbered(subject, mechanism)
        return Quantity(f"{kind}_{subject}", kind, sites=(Site("", int(subject), body.name),))
    sites = read_sites(subject, mechanism)
    if len(sites) > 2 or len(set(sites)) < len(sites) or any(site.centre for site in sites):
        raise InputError("one point, or two different ones, must be named.", f"Write {kind}_C or {kind}_C/B.")
    if kind in ("ar", "at"):
        return _component(
            kind, sites if sites[1:] else [*sites, _pivot(sites[0], kind, mechanism)], mechanism
        )
    name = f"{kind}_{'/'.join(site.name for site in sites)}"
    if kind in ("v", "a") and all(is_own(site, mechanism) for site in sites):
        return Quantity(name, kind, sites[0].letter, sites[1].letter if sites[1:] else None)
    return Quantity(name, kind, sites=tuple(sites))


def _input_speed(mechanism: Mechanism) -> Quantity:
    drive = mechanism.drives[0]
    if drive.slider:
        return _of_a_slider("slip", plain(drive.slider), mechanism)
    pin = next((crank.end for crank in cranks(mechanism) if crank.body == drive.body), None)
    if pin is None:
        raise InputError("the drive has no crank pin.", "Name a point, as in v_B.")
    return Quantity(f"v_{pin}", "v", pin)


def _component(kind: str, sites: list[Site], mechanism: Mechanism) -> Quantity:
    of, other = sites
    name = f"{kind}_{of.name}/{other.name}"
    if of.letter == other.letter:
        # The only part between two rolling rims is radial. The r of a sliding pair is the continental one.
        if kind == "at":
            raise InputError(f"{of.name} and {other.name} are in one place.", f"Ask for a_{name[3:]}.")
        return _resolve("aslip" if of.letter in mechanism.carriers else "a", plain(name[3:]), mechanism)
    centres = {(s.pin, getattr(s.track, "centre", None)) for s in mechanism.sliders.values()}
    if not (is_own(of, mechanism) and is_own(other, mechanism)) or (of.letter, other.letter) in centres:
        return Quantity(name, kind, sites=tuple(sites))
    body = mechanism.bodies[find_moving(of.letter + other.letter, mechanism.bodies).body]
    if (pin := body.aims_at) in (of.letter, other.letter):
        under = f"{pin}{link_numbers(mechanism)[body.name]}"
        remedy = f"Ask for aslip_{pin} or coriolis_{pin}, or name the point {under} that is under it."
        raise InputError(f"{pin} slides on {body.name} and is not one of its points.", remedy)
    return Quantity(name, kind, of.letter, other.letter, body.name)


def _pivot(site: Site, kind: str, mechanism: Mechanism) -> Site:
    """The one fixed point that a point turns about."""
    fixed, bodies = mechanism.ground.points, bodies_at(site, mechanism)
    pivots = {point for body in bodies for point in mechanism.bodies[body].points if point in fixed}
    if len(pivots) != 1 or GROUND in bodies:
        cause = "a component is relative to another point of the same link."
        raise InputError(cause, f"Name both, as in {kind}_C/B.")
    return Site(pivots.pop())


def _of_a_link(kind: str, subject: str, mechanism: Mechanism) -> Quantity:
    if kind == "phi":
        angle = _of_a_link("theta", subject, mechanism)
        block = subject.isdecimal() and mechanism.bodies[angle.body or ""].kind == "block"
        return Quantity(f"phi_{subject}", kind, body=angle.body) if block else angle
    if subject.isdecimal() and kind != "vmin":
        return link_quantity(kind, _numbered(subject, mechanism))
    try:
        body, start, end = find_moving(subject, mechanism.bodies)
    except InputError:
        if earlier := _in_a_position(kind, subject, mechanism) or _round_a_guide(kind, subject, mechanism):
            return earlier
        if (
            kind == "theta"
            and len(ends := split_points(subject)) == len(set(ends) & mechanism.carriers.keys()) == 2
        ):
            return Quantity(f"theta_{''.join(ends)}", "direction", sites=tuple(map(Site, ends)))
        raise
    if start is not None:
        points = "".join(split_points(subject))
        return Quantity(f"{kind}_{points}", kind, start, end, body)
    if kind == "vmin":
        raise InputError("a line needs two points.", "Name two points of one link, as in vmin_BC.")
    return Quantity(f"{kind}_{body}", kind, body=body)


def _in_a_position(kind: str, subject: str, mechanism: Mechanism) -> Quantity | None:
    """A link or a block as the extreme positions letter it: DC₁."""
    if f"{kind}_at" in KINDS and (found := re.fullmatch("(.+?)[_,]?([1-4])", subject)):
        with suppress(InputError):
            now = _resolve(kind, found[1], mechanism)
            if now.kind == kind:
                return in_position(now, int(found[2]))
    return None


def in_position(quantity: Quantity, number: int) -> Quantity:
    """A link's angle or a block's place in one of the extreme positions."""
    name = f"{quantity.name}{'_' * quantity.name[-1].isdigit()}{number}"
    return replace(quantity, name=name, kind=f"{quantity.kind}_at", position=number)


def _round_a_guide(kind: str, subject: str, mechanism: Mechanism) -> Quantity | None:
    """A block on a circular guide turns with the radius from the guide's centre, and is named by it."""
    for slider in mechanism.sliders.values():
        centre = getattr(slider.track, "centre", None)
        letters = [centre] if isinstance(centre, str) else [] if centre is None else [*"KLJ"]
        if kind in ("omega", "alpha") and subject.upper() in [letter + slider.pin for letter in letters]:
            return link_quantity(kind, mechanism.bodies[slider.block])
    return None


def _numbered(number: str, mechanism: Mechanism) -> Body:
    """The moving link that the sheet gives this number."""
    links = {str(own): name for name, own in link_numbers(mechanism).items() if name != GROUND}
    if number not in links:
        raise InputError(f"there is no moving link {number}.", f"They run from 2 to {len(links) + 1}.")
    return mechanism.bodies[links[number]]


def _of_a_slider(kind: str, subject: str, mechanism: Mechanism) -> Quantity:
    touching = mechanism.contacts if kind in ("slip", "transmission", "N", "grip") else ()
    contacts = {plain(contact.name): contact.name for contact in touching}
    if subject in contacts:
        return Quantity(f"{kind}_{contacts[subject]}", kind, contacts[subject])
    if slider_name(subject) not in mechanism.sliders:
        if lettered := _in_a_position(kind, subject, mechanism) or _at_a_pair(kind, subject, mechanism):
            return lettered
        if contacts:
            choices = [*mechanism.sliders, *contacts.values()]
            raise InputError(f"there is no slider or contact {shown(subject)}.", nearest(subject, choices))
    slider = find_slider(subject, mechanism.sliders)
    return Quantity(f"{kind}_{slider}", kind, slider)


def _at_a_pair(kind: str, subject: str, mechanism: Mechanism) -> Quantity | None:
    """Sliding as a sheet prints it: at the letter of a contact, or between coincident points."""
    try:
        sites = read_sites(subject, mechanism)
    except InputError:
        return None
    if kind in ("slip", "transmission", "N", "grip") and not sites[1:] and mechanism.contacts:
        letters = [letter for letter in "TUW" if letter not in mechanism.carriers]
        contact = dict(zip(letters, mechanism.contacts, strict=False)).get(sites[0].name)
        return Quantity(f"{kind}_{contact.name}", kind, contact.name) if contact else None
    if kind not in ("aslip", "coriolis") or len(sites) != 2 or sites[0].letter != sites[1].letter:
        return None
    for slider in mechanism.sliders.values():
        at_pivot = sites[0].body == slider.block and slider.guide in bodies_at(sites[1], mechanism)
        if at_pivot or (slider.pin, slider.guide) == (sites[0].name, sites[1].body):
            return Quantity(f"{kind}_{slider.name}", kind, slider.name)
    return Quantity(f"{kind}_{sites[0].name}/{sites[1].name}", kind, sites=tuple(sites))


def _of_a_pin(kind: str, subject: str, mechanism: Mechanism) -> Quantity:
    typed, _, on = subject.partition("/") if kind != "rub" else (subject, "", "")
    pin = find_point(typed, mechanism.carriers)
    if kind == "rub" and pin not in mechanism.pins:
        raise InputError(
            f"pin {pin} has no diameter.", f'Add {pin} = "20 mm", or its own size, under [pins].'
        )
    if not on:
        return Quantity(f"{kind}_{pin}", kind, pin)
    body = find_span(on, mechanism.bodies).body
    if body not in mechanism.carriers[pin]:
        raise InputError(f"{body} is not pinned at {pin}.", nearest(body, mechanism.carriers[pin]))
    return Quantity(f"{kind}_{pin}/{body}", kind, pin, body=body)


_SUBJECTS: dict[str, Callable[[str, str, Mechanism], Quantity]] = {
    "none": _of_the_whole,
    "quantity": _over_the_cycle,
    "point": _of_a_point,
    "points": _of_points,
    "link": _of_a_link,
    "slider": _of_a_slider,
    "pin": _of_a_pin,
}
