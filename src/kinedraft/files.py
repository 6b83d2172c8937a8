"""Text read in whatever encoding it was saved, and files written whole or not at all."""

from __future__ import annotations

import codecs
import errno
import locale
import os
import re
import stat
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path

from kinedraft.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_ALPHABETS = ["cp1251", "cp1253", "cp1255", "cp1256"]
_TWO_BYTE = ["cp932", "gbk", "cp949", "cp950"]
_STRAY = re.compile("[\udc80-\udcff]")
# Letters of Central Europe that Western Europe's code page has as signs, or not at all.
_CENTRAL = rb"[a-zA-Z][\xa3\xa5\xaf\xb3\xb9\xbe\xbf\x9f][a-z]|[\x8d\x8f\x9d]"
_REMEDIES = {
    errno.ENOSPC: "Free some space, or write somewhere else.",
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


def read_text(path: Path, limit: int, notices: list[str] | None = None) -> str:
    """A text file, its lines ending in "\\n". Letters that rest on a guessed code page earn a notice."""
    return decoded(read_bytes(path, limit), path, notices)


def decoded(data: bytes, path: Path, notices: list[str] | None = None) -> str:
    """The same for a file whose bytes have been read already."""
    encoding = _unicode_encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        text, guess = _guessed(data) if encoding == "utf-8" else ("\0", "")
        if notices is not None and re.search(r"[^\W\x00-\xbf]", text):
            notices.append(
                f"{path.name} is not all UTF-8 and was read as {guess}. "
                "If its letters come out wrong, save it as UTF-8."
            )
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


def _guessed(data: bytes) -> tuple[str, str]:
    """The text, and the name of the encoding that it was taken to be in."""
    text = data.decode("utf-8", errors="surrogateescape")
    strays = len(_STRAY.findall(text))
    if 2 * strays < len(text) - len(text.encode("ascii", errors="ignore")):
        # Mostly sound UTF-8, with a few bytes pasted in from elsewhere.
        mended = _STRAY.sub(lambda stray: bytes([ord(stray[0]) & 0xFF]).decode("cp1252", "replace"), text)
        return mended, "UTF-8 mixed with cp1252"
    data = data.removeprefix(codecs.BOM_UTF8)
    page = _code_page(data)
    return data.decode(page, errors="replace"), page


def _code_page(data: bytes) -> str:
    """Detectors misjudge the odd accent or degree sign, so they are asked only about whole foreign words."""
    for page in _TWO_BYTE:
        # Each has the degree sign in a place of its own.
        if re.search(rb"\d ?" + re.escape("°".encode(page)), data):
            return page
    words = re.findall(rb"[\x80-\xff][\x40-\xff]*", data[:100_000])
    if re.search(rb"[\xc0-\xff]{4}|(?:[\x81-\x9f][\x40-\xfc]){3}|[\xa1-\xff]{6}", data):
        from charset_normalizer import from_bytes

        # An alphabet's small letters fill the top of its code page; a two-byte script uses all of it.
        sample = b" ".join(words)
        small = len(re.findall(rb"[\xdc-\xff]", sample)) > 0.6 * sum(map(len, words))
        found = from_bytes(sample, cp_isolation=_ALPHABETS + _TWO_BYTE * (not small))
        own = codecs.lookup(locale.getencoding()).name
        if any(own in match.could_be_from_charset for match in found):
            return own
        if best := found.best():
            # Chinese read as Korean is strewn with ideographs, which Korean seldom has.
            mixed = best.encoding == "cp949" and re.search("[\u4e00-\u9fff\uf900-\ufaff]", str(best))
            return "gbk" if mixed else best.encoding
    return "cp1250" if re.search(_CENTRAL, data) else "cp1252"


def write_whole(
    files: Mapping[Path, bytes | Iterable[bytes]],
    inputs: Iterable[Path | None] = (),
    obsolete: Sequence[Path] = (),
) -> None:
    """Write all the files or none, making their folders. None of `inputs` is ever overwritten.

    A file's contents may come in pieces. Whatever stops the writing, old files are left as they were.
    The `obsolete` ones are removed with the same care.
    """
    sources = [source for source in inputs if source]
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


def _check_target(path: Path, sources: list[Path]) -> None:
    if not path.exists():
        return
    if any(source.exists() and path.samefile(source) for source in sources):
        cause = "this is an input, which is never overwritten."
    elif not path.is_file():
        cause = f"this is {'a folder' if path.is_dir() else 'not an ordinary file'}."
    elif not os.access(path, os.W_OK):
        cause = "this file is read-only."
    else:
        return
    raise InputError(cause, "Choose another name for the output.", file=str(path))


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
