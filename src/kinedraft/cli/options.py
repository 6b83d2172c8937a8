"""The arguments and flags that several commands share."""

import functools
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

OUTPUT_FOLDER = Path("output")
PROBLEM_HELP = "PROBLEM is a file, or a template's name (see `kinedraft new`)."
# Click does not look at the file: whatever reads or writes it has the better message.
PATH = click.Path(path_type=Path, readable=False)

problem_argument = click.argument("source", metavar="PROBLEM")
_set_option = click.option(
    "--set",
    "overrides",
    multiple=True,
    metavar="KEY=VALUE",
    help="Override a key of the file, as in links.AB=50. Repeatable.",
)
method_option = click.option(
    "--method",
    "-m",
    "methods",
    multiple=True,
    metavar="M",
    help="synthesis, space, velocity, acceleration, components, centres, klein, equations, forces, lever, "
    "extremes, transmission, mobility, inversions, equivalent, loci, centrodes or cycle. Repeatable.",
)
not_to_scale_option = click.option(
    "--not-to-scale", is_flag=True, help="Give the question a compact figure, for the student to redraw."
)
json_option = click.option(
    "--json", "as_json", is_flag=True, help="Print JSON: SI units, degrees, full precision."
)

_SHEET_FLAGS = {
    "paper": ("SIZE", "A4, A3, A2, Letter or Tabloid."),
    "space_scale": ("SCALE", "Such as 1:4."),
    "velocity_scale": ("SCALE", 'Such as "1 mm = 0.01 m/s".'),
    "acceleration_scale": ("SCALE", 'Such as "1 cm = 2 m/s^2".'),
    "notation": ("NAME", "classic, american or continental."),
    "colour": (None, "In colour, or in black only."),
    "units": ("SYSTEM", "Of the results: si or inch."),
    "font": ("FILE", "A TrueType font, for letters that the built-in one lacks."),
    "positions": ("N", "Numbered positions on the loci sheet: 8 or 12."),
}


def _read_as(context: click.Context, _: click.Parameter, encoding: str | None) -> None:
    if encoding:
        from kinedraft.files import reading_as

        context.with_resource(reading_as(encoding))


def reading_options(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command --set, and --encoding, which holds for every file that it reads."""
    purpose = "The code page of files that are not Unicode, such as gbk. Default: a guess."
    encoding = click.option("--encoding", metavar="NAME", expose_value=False, callback=_read_as, help=purpose)
    return _set_option(encoding(command))


def with_sheet_flags(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command --set, and a flag for every [sheet] key. They all reach it as `overrides`."""

    @functools.wraps(command)
    def flagged(overrides: tuple[str, ...], **given: Any) -> None:
        flags = {key: given.pop(key) for key in _SHEET_FLAGS}
        if flags["font"]:
            # A flag's file is found from the current folder, a key's from the problem's.
            flags["font"] = Path(flags["font"]).absolute()
        added = [f"sheet.{key}={value}" for key, value in flags.items() if value is not None]
        command(**given, overrides=[*overrides, *added])

    for key, (metavar, purpose) in reversed(_SHEET_FLAGS.items()):
        name = f"--{key.replace('_', '-')}" if metavar else f"--{key}/--no-{key}"
        click.option(name, default=None, metavar=metavar, help=purpose)(flagged)
    return reading_options(flagged)
