"""Text read in whatever encoding it was saved, and files written whole or not at all."""

from __future__ import annotations

import codecs
import errno
import os
import re
import stat
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

from kinedraft.code_pages import ALPHABETS, TWO_BYTE, WESTERN, first_word, guessed, rivals
from kinedraft.errors import InputError, nearest

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_ENCODING = ContextVar("encoding", default="")
_REMEDIES = {
    errno.ENOSPC: "Free some space, or write somewhere else.",
    errno.EFBIG: "Raise the limit on the size of files, or write somewhere else.",
    errno.EACCES: "Close it if another program has it open, or choose a place that you may write to.",
}


def read_bytes(path: Path, limit: int) -> bytes:
    """A file's contents, refused unread beyond `limit` bytes."""
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except FileNotFoundError:
        raise InputError("there is no such file.", "Check the name and the folder.", file=str(path)) from None
    except (OSError, ValueError) as error:
        cause = "it is a folder" if os.path.isdir(path) else _reason(error)  # noqa: PTH112 (never raises)
        raise InputError(
            f"cannot be read: {cause}.", "Name a file that you can open.", file=str(path)
        ) from None
    if len(data) > limit:
        raise InputError(
            f"the file is too large: the limit is {limit / 1e6:g} MB.",
            "Check that it is the right file.",
            file=str(path),
        )
    return data


@contextmanager
def reading_as(encoding: str | None) -> Iterator[None]:
    """Meanwhile, a file that is not Unicode is read in this code page, in place of a guess."""
    try:
        name = encoding and "x".encode(encoding) and codecs.lookup(encoding).name
    except (LookupError, ValueError):
        remedy = nearest(str(encoding), ["utf-8", *WESTERN, *ALPHABETS, *TWO_BYTE])
        raise InputError(f"there is no encoding called {encoding!r}.", remedy, key="--encoding") from None
    token = _ENCODING.set(name or "")
    try:
        yield
    finally:
        _ENCODING.reset(token)


def read_text(path: Path, limit: int, notices: list[str] | None = None) -> str:
    """A text file, its lines ending in "\\n". Letters that rest on a guessed code page earn a notice."""
    return decoded(read_bytes(path, limit), path, notices)


def decoded(data: bytes, path: Path, notices: list[str] | None = None) -> str:
    """The same for a file whose bytes have been read already."""
    encoding = _unicode_encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        text = _not_unicode(path, data, [] if notices is None else notices) if encoding == "utf-8" else "\0"
    if "\0" in text:
        raise InputError("this is not a text file.", "Save it as plain text, in UTF-8.", file=str(path))
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _unicode_encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero byte beside every digit and Latin letter.
    head = data[:4000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 8:
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8"


def _not_unicode(path: Path, data: bytes, notices: list[str]) -> str:
    if named := _ENCODING.get():
        try:
            return data.removeprefix(codecs.BOM_UTF8).decode(named)
        except UnicodeError as error:
            line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
            remedy = "Name another with --encoding, or save the file as UTF-8."
            raise InputError(
                f"this is not {named} text.", remedy, key=f"line {line}", file=str(path)
            ) from None
    text, guess = guessed(data)
    if re.search(r"[^\W\x00-\xbf]", text):
        others = [f"{page} ({sample})" for page, sample in rivals(data, guess).items()]
        tie = f" It could also be {' or '.join(others)}." if others else ""
        notices.append(
            f"{path.name} is not all UTF-8 and was read as {guess} ({first_word(text)}).{tie} "
            "If its letters come out wrong, name the code page with --encoding, or save it as UTF-8."
        )
    return text


def write_whole(
    files: Mapping[Path, bytes | Iterable[bytes]],
    inputs: Iterable[Path | None] = (),
    obsolete: Sequence[Path] = (),
) -> None:
    """Write all the files or none, making their folders. None of `inputs` is ever overwritten.

    A file's contents may come in pieces. Whatever stops the writing, old files are left as they were.
    The `obsolete` ones are removed with the same care.
    """
    sources = {_identity(source) for source in inputs if source and os.path.exists(source)}  # noqa: PTH110
    path = Path()
    try:
        for path in (*files, *obsolete):
            _check_target(path, sources)
        with ExitStack() as tidy, ExitStack() as undo:
            drafts: dict[Path, Path] = {}
            for path, contents in files.items():
                _make_folder(_real(path).parent, undo)
                drafts[path] = _beside(path, "part")
                undo.callback(_quietly, drafts[path].unlink)
                with drafts[path].open("xb") as file:
                    file.writelines([contents] if isinstance(contents, bytes) else contents)
            removed = {path: path.with_name(_beside(path, "old").name) for path in obsolete}
            for path, old in removed.items():
                undo.callback(_quietly, old.replace, path)
                path.replace(old)
            for path, draft in drafts.items():
                target = _real(path)
                if target.exists():
                    _quietly(draft.chmod, stat.S_IMODE(target.stat().st_mode))
                    if len(drafts) + len(removed) > 1:
                        old = _beside(path, "old")
                        undo.callback(_quietly, old.replace, target)
                        target.replace(old)
                        tidy.callback(_discard, old, target)
                else:
                    undo.callback(_quietly, target.unlink)
                draft.replace(target)
            undo.pop_all()
            for old in removed.values():
                _quietly(old.unlink)
    except OSError as error:
        remedy = _REMEDIES.get(error.errno or 0, "Choose another name or folder.")
        raise InputError(f"cannot be written: {_reason(error)}.", remedy, file=str(path)) from None


def _check_target(path: Path, sources: set[tuple[int, int]]) -> None:
    if not path.exists():
        return
    if _identity(path) in sources:
        cause = "this is an input, which is never overwritten."
    elif not path.is_file():
        cause = f"this is {'a folder' if path.is_dir() else 'not an ordinary file'}."
    elif not os.access(path, os.W_OK):
        cause = "this file is read-only."
    else:
        return
    raise InputError(cause, "Choose another name for the output.", file=str(path))


def _identity(path: Path) -> tuple[int, int]:
    """The same for every name and link that a file has."""
    status = path.stat()
    return status.st_dev, status.st_ino


def _real(path: Path) -> Path:
    """A link is written through, not replaced."""
    return Path(os.path.realpath(path))


def _beside(path: Path, ending: str) -> Path:
    return _real(path).with_name(f".kinedraft-{os.urandom(6).hex()}.{ending}")


def _make_folder(folder: Path, undo: ExitStack) -> None:
    for missing in reversed([parent for parent in (folder, *folder.parents) if not parent.exists()]):
        missing.mkdir(exist_ok=True)
        undo.callback(_quietly, missing.rmdir)


def _discard(old: Path, target: Path) -> None:
    if target.exists():
        _quietly(old.unlink)


def _quietly(action: Callable[..., object], *arguments: object) -> None:
    with suppress(OSError):
        action(*arguments)


def _reason(error: Exception) -> str:
    return (getattr(error, "strerror", None) or str(error)).lower()
