"""The arguments and flags that several commands share."""

import functools
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

OUTPUT_FOLDER = Path("output")

ProblemArgument = Annotated[
    str, typer.Argument(metavar="PROBLEM", help="A problem file, or a template's name (see `kinedraft new`).")
]
SetOption = Annotated[
    list[str] | None,
    typer.Option(
        "--set", metavar="KEY=VALUE", help="Override a key of the file, as in links.AB=50. Repeatable."
    ),
]
MethodOption = Annotated[
    list[str] | None,
    typer.Option(
        "--method",
        "-m",
        metavar="M",
        help="space, velocity, acceleration, components, centres, klein, extremes, transmission, mobility, "
        "inversions, equivalent, loci, centrodes or cycle. Repeatable.",
    ),
]
NotToScaleOption = Annotated[
    bool,
    typer.Option("--not-to-scale", help="Give the question a compact figure, for the student to redraw."),
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON: SI units, degrees, full precision.")]


def _flag(metavar: str, purpose: str) -> Any:
    return Annotated[str | None, typer.Option(metavar=metavar, help=purpose)]


_SHEET_FLAGS = {
    "paper": _flag("SIZE", "A4, A3, A2, Letter or Tabloid."),
    "space_scale": _flag("SCALE", "Such as 1:4."),
    "velocity_scale": _flag("SCALE", 'Such as "1 mm = 0.01 m/s".'),
    "acceleration_scale": _flag("SCALE", 'Such as "1 cm = 2 m/s^2".'),
    "notation": _flag("NAME", "classic, american or continental."),
    "colour": Annotated[
        bool | None, typer.Option("--colour/--no-colour", help="In colour, or in black only.")
    ],
    "units": _flag("SYSTEM", "Of the results: si or inch."),
    "font": _flag("FILE", "A TrueType font, for letters that the built-in one lacks."),
    "positions": _flag("N", "Numbered positions on the loci sheet: 8 or 12."),
}


def with_sheet_flags(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command a flag for every [sheet] key. They reach it at the end of its `overrides`."""

    @functools.wraps(command)
    def flagged(**given: Any) -> None:
        flags = {key: given.pop(key) for key in _SHEET_FLAGS}
        if flags["font"]:
            # A flag's file is found from the current folder, a key's from the problem's.
            flags["font"] = Path(flags["font"]).absolute()
        added = [f"sheet.{key}={value}" for key, value in flags.items() if value is not None]
        command(**given | {"overrides": [*(given["overrides"] or ()), *added]})

    own = inspect.signature(command, eval_str=True)
    flags = [
        inspect.Parameter(key, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=flag)
        for key, flag in _SHEET_FLAGS.items()
    ]
    flagged.__signature__ = own.replace(parameters=[*own.parameters.values(), *flags])  # type: ignore[attr-defined]
    return flagged
