import errno
import os
from pathlib import Path

import pytest

from kinedraft.errors import InputError
from kinedraft.files import read_text, write_whole

WESTERN = 'title = "Viergelenk für Übung"\nangle = "60°"\n'


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *(
            (WESTERN, name)
            for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
        ),
        ('title = "Кривошипно-ползунный механизм"\nangle = "60°"\n', "cp1251"),
        ('title = "Зото Зупуса"\n', "cp1251"),
        ('title = "Μηχανισμός τεσσάρων ράβδων"\n', "cp1253"),
        ('title = "Czworobok przegubowy, położenie skrajne"\n', "cp1250"),
        ('title = "铰链四杆机构的速度分析"\n', "cp936"),
        ('title = "연"\nangle = "60°"\n', "cp949"),
        *(('title = "曲柄"\nangle = "60°"\n', page) for page in ("cp932", "cp936", "cp950")),
    ],
)
def test_encodings_and_line_endings(tmp_path, text, encoding):
    path = tmp_path / "problem.toml"
    path.write_bytes(text.replace("\n", "\r\n").encode(encoding))
    notices = []
    assert read_text(path, 1000, notices) == text
    assert bool(notices) == encoding.startswith("cp")


@pytest.mark.parametrize(
    ("data", "words"), [(b"x" * 1001, "too large"), (b"PK\3\4\0\0\xff" * 9, "not a text file")]
)
def test_what_cannot_be_read(tmp_path, data, words):
    (tmp_path / "file").write_bytes(data)
    with pytest.raises(InputError, match=words):
        read_text(tmp_path / "file", 1000)
    with pytest.raises(InputError, match="is a folder"):
        read_text(tmp_path, 1000)


def test_a_stray_byte_does_not_spoil_the_rest(tmp_path):
    (tmp_path / "file").write_bytes(WESTERN.encode() + b"# caf\xe9")
    assert read_text(tmp_path / "file", 1000) == WESTERN + "# café"


def contents(folder):
    return {
        path.relative_to(folder).as_posix(): path.is_file() and path.read_bytes()
        for path in folder.rglob("*")
    }


def test_files_are_replaced_and_folders_made(tmp_path):
    (tmp_path / "old").write_bytes(b"old")
    write_whole({tmp_path / "old": b"1", tmp_path / "a/new": iter([b"2", b"3"])})
    assert contents(tmp_path) == {"old": b"1", "a": False, "a/new": b"23"}
    assert (tmp_path / "a/new").stat().st_mode == (tmp_path / "old").stat().st_mode


@pytest.mark.parametrize(
    ("fault", "seen"),
    [
        (OSError(errno.ENOSPC, os.strerror(errno.ENOSPC)), InputError),
        (KeyboardInterrupt(), KeyboardInterrupt),
    ],
)
def test_a_full_disk_or_ctrl_c_leaves_everything_as_it_was(tmp_path, fault, seen):
    def cut_short():
        yield b"half"
        raise fault

    (tmp_path / "old").write_bytes(b"old")
    with pytest.raises(seen):
        write_whole({tmp_path / "old": b"new", tmp_path / "a/b/new": cut_short()})
    assert contents(tmp_path) == {"old": b"old"}


def test_a_file_held_open_elsewhere_undoes_those_before_it(tmp_path, monkeypatch):
    replace = Path.replace

    def locked(self, target):
        if self.name == "held":
            raise PermissionError(errno.EACCES, "Permission denied")
        return replace(self, target)

    for name in ("first", "held"):
        (tmp_path / name).write_bytes(b"old")
    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(InputError, match="held: cannot be written: permission denied"):
        write_whole({tmp_path / name: b"new" for name in ("first", "fresh", "held")})
    assert contents(tmp_path) == {"first": b"old", "held": b"old"}


def test_neither_an_input_nor_a_folder_is_overwritten(tmp_path):
    source = tmp_path / "class.csv"
    source.write_bytes(b"marks")
    (tmp_path / "folder").mkdir()
    for target, words in [
        ("folder/../class.csv", "input"),
        ("folder", "folder"),
        ("class.csv/x", "cannot be written"),
    ]:
        with pytest.raises(InputError, match=words):
            write_whole({tmp_path / target: b""}, [source, None])
    assert contents(tmp_path) == {"class.csv": b"marks", "folder": False}
