"""The closed forms written out: Freudenstein's equation, and the offset and inverted slider-cranks."""

from __future__ import annotations

from collections.abc import Iterator

from kinedraft.analytic.written.products import derivative
from kinedraft.analytic.written.roots import Freudenstein, InvertedSliderLoop, LoopForm, SliderCrankLoop
from kinedraft.analytic.written.vectors import Signed, Variable
from kinedraft.board.facts import Name, phrase
from kinedraft.sheets.methods.equations_symbols import LoopSymbols, summed, trig
from kinedraft.sheets.section import Block, Paragraph
from kinedraft.solution.equations import drawn_root

_CONSTANT_DIGITS = 5


def position_form(write: LoopSymbols, form: LoopForm) -> Iterator[Block]:
    if isinstance(form, Freudenstein):
        yield from _freudenstein(write, form)
    elif isinstance(form, SliderCrankLoop):
        yield from _slider_crank(write, form)
    else:
        yield from _inverted(write, form)
    taken = drawn_root(form)
    for index in (taken, 1 - taken):
        sign = ("upper", "lower")[index]
        assembly = "the assembly that is drawn" if index == taken else "the other assembly"
        yield Paragraph(f"The {sign} sign gives {assembly}:")
        values = (
            f"{write.variable(v)} = {write.amount(v, 0, root)}" for v, root in form.roots[index].items()
        )
        yield write.equation(r" \and ".join(values))


def rate_form(write: LoopSymbols, form: LoopForm | None, order: int) -> Iterator[Block]:
    if isinstance(form, SliderCrankLoop):
        sources = _slider_crank_rates(write, form, order)
    elif isinstance(form, InvertedSliderLoop):
        sources = _inverted_rates(write, form, order)
    else:
        return
    yield Paragraph("In closed form:")
    yield from map(write.equation, sources)


def _freudenstein(write: LoopSymbols, form: Freudenstein) -> Iterator[Block]:
    d, a, b, c = map(write.length, form[:4])
    phi, psi = write.angle(form.crank, form.frame), write.angle(form.follower, form.frame)
    cos, sin = trig("cos", phi), trig("sin", phi)
    k1, k2, k3, first, second, third = (
        write.number(k, _CONSTANT_DIGITS) for k in (*form.constants, *form.quadratic)
    )
    yield Paragraph("Square and add, to remove the coupler's angle. This is Freudenstein's equation:")
    yield write.equation(
        f"K_1 {trig('cos', psi)} − K_2 {cos} + K_3 = {trig('cos', write.angle(form.crank, form.follower))}"
    )
    yield write.equation(rf"K_1 = \frac{{{d}}}{{{a}}} = {k1} \and K_2 = \frac{{{d}}}{{{c}}} = {k2}")
    yield write.equation(rf"K_3 = \frac{{{a}^2 − {b}^2 + {c}^2 + {d}^2}}{{2 {a} {c}}} = {k3}")
    yield Paragraph("It is a quadratic in t, the tangent of half the angle, with these coefficients:")
    yield write.equation(f"A = {cos} − K_1 − K_2 {cos} + K_3 = {first}")
    yield write.equation(f"B = −2 {sin} = {second}")
    yield write.equation(f"C = K_1 − K_2 {cos} − {cos} + K_3 = {third}")
    yield write.equation(rf"t = \frac{{−B ± \sqrt{{B^2 − 4 A C}}}}{{2 A}} \and {psi} = 2 arctan t")
    yield Paragraph("The two components then give the coupler's angle.")


def _offset(
    write: LoopSymbols, offset: Signed | None, factor: int = 1, times: str = ""
) -> list[tuple[float, str]]:
    return [(factor * offset.sign, f"{write.length(offset.vector)} {times}".strip())] if offset else []


def _slider_crank(write: LoopSymbols, form: SliderCrankLoop) -> Iterator[Block]:
    r, rod, s = write.length(form.crank), write.length(form.rod), write.length(form.slide)
    phi = write.angle(form.crank, form.slide)
    rise = summed([*_offset(write, form.offset), (-1, f"{r} {trig('sin', phi)}")])
    yield Paragraph("Across the guide there is one unknown, the rod's angle. Along it is the slider's place:")
    yield write.equation(rf"{trig('sin', write.angle(form.rod, form.slide))} = \frac{{{rise}}}{{{rod}}}")
    yield write.equation(rf"{s} = {r} {trig('cos', phi)} ± \sqrt{{{rod}^2 − ({rise})^2}}")


def _slider_crank_rates(write: LoopSymbols, form: SliderCrankLoop, order: int) -> list[str]:
    assert isinstance(form.slide.length, Variable)
    r, rod, piston = (
        write.length(form.crank),
        write.length(form.rod),
        write.variable(form.slide.length, order),
    )
    angles = [write.angle(link, form.slide) for link in (form.crank, form.rod)]
    cos2, cos3, sin2, sin3 = (trig(function, angle) for function in ("cos", "sin") for angle in angles)
    w2, w3, a2, a3 = (write.rate(link, n) for n in (1, 2) for link in (form.crank, form.rod))
    if order == 1:
        return [
            rf"{w3} = \frac{{−{r} {w2} {cos2}}}{{{rod} {cos3}}}",
            f"{piston} = −{r} {w2} {sin2} − {rod} {w3} {sin3}",
        ]
    return [
        rf"{a3} = \frac{{{r} {w2}^2 {sin2} + {rod} {w3}^2 {sin3} − {r} {a2} {cos2}}}{{{rod} {cos3}}}",
        f"{piston} = −{r} {a2} {sin2} − {r} {w2}^2 {cos2} − {rod} {a3} {sin3} − {rod} {w3}^2 {cos3}",
    ]


def _inverted(write: LoopSymbols, form: InvertedSliderLoop) -> Iterator[Block]:
    s, reach = write.length(form.slide), form.reach / write.unit
    h = write.length(form.offset.vector) if form.offset else ""
    ends = [Signed(form.sense, form.crank), Signed(-form.sense, form.frame)]
    pins = (form.frame.end, form.crank.end)[:: form.sense]
    start, end = (Name(pin) if pin else "the pivot" for pin in pins)
    yield Paragraph(phrase("The vector from {} to {} has the components:", start, end))
    for name, imaginary, value in (("X", False, reach.real), ("Y", True, reach.imag)):
        rounded = write.number(value if abs(value) > 1e-12 * abs(reach) else 0.0)
        yield write.equation(f"{name} = {write.component(derivative(ends, 0), imaginary)} = {rounded}")
    yield write.equation(rf"{s} = ±\sqrt{{X^2 + Y^2{f' − {h}^2' if h else ''}}}")
    slot = write.angle(form.slide)
    if form.offset:
        yield write.equation(f"{slot} = atan2(Y, X) − atan2({summed(_offset(write, form.offset))}, {s})")
    else:
        yield write.equation(
            rf"{trig('cos', slot)} = \frac{{X}}{{{s}}} \and {trig('sin', slot)} = \frac{{Y}}{{{s}}}"
        )


def _inverted_rates(write: LoopSymbols, form: InvertedSliderLoop, order: int) -> list[str]:
    assert isinstance(form.slide.length, Variable)
    r, sense, offset = write.length(form.crank), form.sense, form.offset
    s, v, a = (write.variable(form.slide.length, n) for n in range(3))
    cos, sin = (trig(function, write.angle(form.crank, form.slide)) for function in ("cos", "sin"))
    w2, w4, a2, a4 = (write.rate(link, n) for n in (1, 2) for link in (form.crank, form.slide))
    if order == 1:
        turning = summed([(sense, f"{r} {w2} {cos}")])
        sliding = summed([(-sense, f"{r} {w2} {sin}"), *_offset(write, offset, 1, w4)])
        return [rf"{w4} = \frac{{{turning}}}{{{s}}}", f"{v} = {sliding}"]
    across = [(sense, f"{r} {a2} {cos}"), (-sense, f"{r} {w2}^2 {sin}"), (-1, f"2 {v} {w4}")]
    along = [(-sense, f"{r} {a2} {sin}"), (-sense, f"{r} {w2}^2 {cos}"), (1, f"{s} {w4}^2")]
    return [
        rf"{a4} = \frac{{{summed([*across, *_offset(write, offset, 1, f'{w4}^2')])}}}{{{s}}}",
        f"{a} = {summed([*along, *_offset(write, offset, 1, a4)])}",
    ]
