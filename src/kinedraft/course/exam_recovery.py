"""The scales and answers of an exam folder that has no record, read back from its papers and its key."""

from __future__ import annotations

import csv
import re
import zlib
from contextlib import suppress
from pathlib import Path

from kinedraft import limits
from kinedraft.answers.headings import column_unit, role_of
from kinedraft.course.likeness import Key, KeyedAnswer
from kinedraft.errors import InputError
from kinedraft.files import read_bytes, read_text
from kinedraft.marking.drawing import LEAST
from kinedraft.solution.catalogue import METHODS

# These match only the pages that kinedraft wrote, so a file saved by another program gives nothing.
_STREAM = re.compile(rb"stream\r?\n(.*?)endstream", re.DOTALL)
_DIAGRAM = re.compile(rb"/Diagram <</View <((?:[0-9a-f]{2})+)> /Scale \(([0-9.]+(?:e[-+]?[0-9]+)?)\)>>")
_FOOTER = re.compile(b"<" + b"Question, variant ".hex().encode() + rb"((?:3[0-9]){1,9})2c")
_PAGE_BYTES = 10_000_000


def scales_in_pdf(path: Path) -> dict[int, dict[str, float]]:
    """By variant and view. Where a view is printed at two scales, the coarser is taken."""
    found: dict[int, dict[str, float]] = {}
    with suppress(InputError):
        for stream in _STREAM.finditer(read_bytes(path, limits.WORKBOOK_BYTES)):
            with suppress(zlib.error, ValueError):
                page = zlib.decompressobj().decompress(stream[1], _PAGE_BYTES)
                if footer := _FOOTER.search(page):
                    scales = found.setdefault(int(bytes.fromhex(footer[1].decode())), {})
                    for letters, scale in _DIAGRAM.findall(page):
                        if (view := bytes.fromhex(letters.decode()).decode()) in METHODS and float(scale):
                            scales[view] = max(float(scale), scales.get(view, 0.0))
    return found


def keys_in_csv(path: Path) -> dict[int, Key]:
    """By variant. The file has no tolerances, so each answer gets the least that there is."""
    keys: dict[int, Key] = {}
    with suppress(InputError, csv.Error, ValueError, KeyError, TypeError):
        for row in csv.DictReader(read_text(path, limits.CLASS_BYTES).splitlines()):
            key = {}
            for heading, text in row.items():
                if (role := role_of(heading)).kind == "answer" and text:
                    unit = column_unit(role.unit)[0]
                    value = float(text) * (unit.size if unit else 1.0)
                    key[role.name] = KeyedAnswer(value, LEAST * abs(value))
            keys[int(row["variant"])] = key
    return keys
