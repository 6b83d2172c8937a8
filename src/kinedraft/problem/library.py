"""The built-in templates: plain problem files, known by their file names."""

from __future__ import annotations

from pathlib import Path

from kinedraft.errors import InputError, nearest
from kinedraft.units.numbers import plain, shown

_FOLDER = Path(__file__).with_name("templates")


def template_names() -> list[str]:
    return sorted(path.stem for path in _FOLDER.glob("*.toml"))


def find_template(name: str) -> str | None:
    """The template called so, in any case and with spaces or underscores for hyphens."""
    word = plain(name).replace("_", "-").replace(" ", "-")
    return word if word in template_names() else None


def template_text(name: str) -> str:
    found = find_template(name)
    if found is None:
        raise InputError(f"there is no template called {shown(name)}.", nearest(name, template_names()))
    return (_FOLDER / f"{found}.toml").read_text(encoding="utf-8")
