from kinedraft.page.font import load_font
from kinedraft.sheets.text.numbers import NBSP
from kinedraft.sheets.text.rich import Piece, measure, plain, set_line, wrap

FONT = load_font()


def test_scripts_are_stacked_and_never_too_small():
    nested = Piece("B", sub=(Piece("4"),))
    (base, low, lower, high), _ = set_line((Piece("a", True, sub=(nested,), sup=(Piece("c"),)),), 2.5, FONT)
    assert high.dy > base.dy > low.dy > lower.dy
    assert abs(high.dx - low.dx) < 0.3
    assert min(run.size for run in (low, lower, high)) >= 1.8


def test_lines_keep_within_the_width_and_lose_nothing():
    text = "Draw a line through " + "W" * 70 + f" to meet it 12{NBSP}mm away"
    lines = wrap((Piece(text),), 30, 3, FONT)
    assert all(measure(line, 3, FONT) <= 30 for line in lines)
    assert "".join(map(plain, lines)).replace(" ", "") == "".join(text.split())
    assert any("12 mm" in plain(line) for line in lines)


def test_a_line_end_breaks_the_line():
    assert [plain(line) for line in wrap((Piece("one\ntwo three"),), 100, 3, FONT)] == ["one", "two three"]


def test_a_formula_too_long_for_its_line_comes_apart_before_its_signs():
    formula = "= 2 × 1.45 rad/s × 0.436 m/s".replace(" ", NBSP)
    lines = wrap((Piece(formula),), 30, 3, FONT)
    assert [plain(line) for line in lines] == ["= 2 × 1.45 rad/s", "× 0.436 m/s"]
