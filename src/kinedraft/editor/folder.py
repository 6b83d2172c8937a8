"""The one folder that the editor may read and write."""

from __future__ import annotations

import hashlib
import os
import re
import threading
from pathlib import Path
from typing import Any

from kinedraft import limits
from kinedraft.errors import InputError
from kinedraft.files import decoded, read_bytes, write_whole
from kinedraft.problem.library import find_template, template_text
from kinedraft.problem.reader import load

_ENDING = ".toml"
_PLAIN_NAME = re.compile(r'[^\x00-\x1f\ud800-\udfff/\\:*?"<>|.][^\x00-\x1f\ud800-\udfff/\\:*?"<>|]{0,200}')


class ChangedOnDisk(InputError):
    """The file is no longer what the page was given."""


class Folder:
    """`source` is what the command names: a file, a template, a file yet to be made, or nothing."""

    def __init__(self, source: str | None) -> None:
        path = Path(source or "")
        self._template = None if not source or os.path.isfile(path) else find_template(source)  # noqa: PTH113
        self._first = path.name if source and not self._template else None
        self.path = (path.parent if self._first else Path()).absolute()
        if source and not self._template and not (path.suffix == _ENDING and not os.path.lexists(path)):
            if not os.path.lexists(path):
                load(source)  # says what was most likely meant
            decoded(read_bytes(path, limits.PROBLEM_BYTES), path)
        if not self.path.is_dir():
            raise InputError("there is no such folder.", "Check the name.", file=str(path.parent))
        self._opened = {self._first}
        self._saving = threading.Lock()

    def start(self) -> dict[str, Any]:
        """What the page opens with."""
        blank = {
            "name": None,
            "text": template_text(self._template) if self._template else "",
            "version": None,
        }
        first = self.open(self._first) if self._first else blank
        return {"folder": str(self.path), "template": self._template, "first": first}

    def names(self) -> list[str]:
        return sorted(path.name for path in self.path.glob(f"*{_ENDING}") if self._is_own(path.name))

    def open(self, name: str) -> dict[str, Any]:
        """A file that is not there yet is empty, and has no version."""
        path, notices = self.file(name), list[str]()
        data = self._on_disk(path)
        text = decoded(data or b"", path, notices)
        self._opened.add(name)
        return {"name": name, "text": text, "version": _version(data), "notices": notices}

    def save(self, name: str, text: str, version: str | None, overwrite: bool = False) -> dict[str, Any]:
        """`version` is that of the file when the page last read or wrote it."""
        path = self.file(name)
        with self._saving:
            data = self._on_disk(path)
            if data is not None and name not in self._opened:
                raise InputError("there is already a file of this name.", "Choose another.", file=name)
            if data is not None and _version(data) != version and not overwrite:
                raise ChangedOnDisk("the file has changed on disk since it was opened.", file=name)
            written = (text.replace("\n", "\r\n") if b"\r\n" in (data or b"") else text).encode()
            write_whole({path: written})
            self._opened.add(name)
        return {"version": _version(written)}

    def file(self, name: object) -> Path:
        if not (isinstance(name, str) and self._is_own(name)):
            raise InputError(
                "this cannot name a problem file here.", f"Give a plain name that ends in {_ENDING}."
            )
        return self.path / name

    def _is_own(self, name: str) -> bool:
        """A link could lead out of the folder, so only one that the command names is followed."""
        plain = _PLAIN_NAME.fullmatch(name) and name.lower().endswith(_ENDING)
        return name == self._first or bool(plain and not os.path.islink(self.path / name))  # noqa: PTH114

    def _on_disk(self, path: Path) -> bytes | None:
        return read_bytes(path, limits.PROBLEM_BYTES) if os.path.lexists(path) else None


def _version(data: bytes | None) -> str | None:
    return None if data is None else hashlib.sha256(data).hexdigest()
