import shutil

import pytest
from fontTools.pens.boundsPen import ControlBoundsPen
from fontTools.ttLib import TTFont

from kinedraft.errors import InputError
from kinedraft.page.faces import dejavu
from kinedraft.page.font import load_font, missing_notice
from kinedraft.page.items import Run
from support.pages import label, sheet

FONTS = dejavu().parent
TYPEWRITER = FONTS / "cmtt10.ttf"  # Latin letters only


def advances(file, text):
    with TTFont(file) as font:
        return sum(font["hmtx"][font.getBestCmap()[ord(c)]][0] for c in text) / font["head"].unitsPerEm


@pytest.mark.parametrize(
    ("file", "italic", "bold"),
    [("", False, False), ("-Oblique", True, False), ("-Bold", False, True), ("-BoldOblique", True, True)],
)
def test_width_is_the_sum_of_advances_without_kerning(file, italic, bold):
    text = "AVATAR ω′ Жук fi"
    expected = 3.5 * advances(FONTS / f"DejaVuSans{file}.ttf", text)
    assert load_font().width(text, 3.5, italic, bold) == pytest.approx(expected)


def test_a_font_that_states_one_advance_for_all_its_glyphs():
    mono = FONTS / "DejaVuSansMono.ttf"
    assert load_font(mono).width("Wi ω", 2) == pytest.approx(2 * advances(mono, "Wi ω"))


def test_ink_is_the_outline_of_the_glyphs():
    with TTFont(dejavu()) as font:
        pen = ControlBoundsPen(font.getGlyphSet())
        font.getGlyphSet()["g"].draw(pen)
    left, bottom, right, top = (4 * side / 2048 for side in pen.bounds)
    space = 4 * advances(dejavu(), " ")
    assert load_font().ink(" g ", 4) == pytest.approx((space + left, bottom, space + right, top))
    assert load_font().ink("  ", 4) == (0, 0, 0, 0)


def test_a_control_character_is_set_as_a_space():
    font = load_font()
    assert font.width("a\x00\nb", 3) == font.width("a  b", 3)
    assert [piece for _, piece, _ in font.pieces(Run("a\x00\nb", 0, 0, 3))] == ["a  b"]
    assert font.missing("a\x00\n") == ""


def test_dejavu_supplies_what_the_users_font_lacks():
    font = load_font(TYPEWRITER)
    first, second = font.pieces(Run("ab→", 10, 0, 2))
    assert (first[0].path, first[1:]) == (TYPEWRITER, ("ab", 10))
    assert (second[0].path, second[1]) == (dejavu(), "→")
    assert second[2] == pytest.approx(10 + 2 * advances(TYPEWRITER, "ab"))
    assert font.missing("ab→") == ""


def test_italics_come_from_the_users_family_where_it_has_them():
    def face(regular):
        return next(load_font(regular).pieces(Run("v", 0, 0, 3, italic=True)))[0].path.name

    assert face(FONTS / "DejaVuSerif.ttf") == "DejaVuSerif-Italic.ttf"
    assert face(TYPEWRITER) == "DejaVuSans-Oblique.ttf"


def test_characters_that_no_face_has_get_a_notice():
    notice = missing_notice([sheet(label("é ω Ж 機構機", 50 + 50j))], load_font())
    assert "機 (U+6A5F), 構 (U+69CB);" in notice
    assert "[sheet] font" in notice
    assert missing_notice([sheet(label("é ω Ж", 50 + 50j))], load_font()) == ""


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "cannot be read"),
        (b"", "not a font"),
        (b"title = 1", "not a font"),
        (b"OTTO" + bytes(40), "PostScript"),
        (dejavu().read_bytes()[:30], "damaged"),
        (dejavu().read_bytes()[:60000], "damaged"),
    ],
    ids=["absent", "empty", "text", "postscript", "header only", "cut short"],
)
def test_a_bad_font_file_is_bad_input(tmp_path, content, cause):
    path = tmp_path / "font.ttf"
    if content is not None:
        path.write_bytes(content)
    with pytest.raises(InputError, match=cause) as caught:
        load_font(path)
    assert caught.value.key == "sheet.font"


def test_a_font_with_windows_names_finds_its_bold(tmp_path):
    shutil.copy(FONTS / "DejaVuSerif.ttf", tmp_path / "serif.ttf")
    shutil.copy(FONTS / "DejaVuSerif-Bold.ttf", tmp_path / "serifbd.ttf")
    width = load_font(tmp_path / "serif.ttf").width("Title", 1, bold=True)
    assert width == pytest.approx(advances(FONTS / "DejaVuSerif-Bold.ttf", "Title"))
