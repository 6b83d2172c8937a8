import pytest

from kinedraft.board.facts import POLE, Name, Symbol, Term, phrase
from support.sheets import context

FACTS = [
    Name(POLE, "velocity"),
    Name(POLE, "acceleration"),
    Name("B", "acceleration", on=4),
    Symbol("v", Name("B"), Name("A")),
    *(Symbol("a", Name("B"), None, part) for part in ("radial", "tangential", "coriolis", "sliding")),
    Term("radial"),
]


@pytest.mark.parametrize(
    ("notation", "spelt"),
    [
        ("classic", "o o′ b₄′ v_BA a^r_B a^t_B a^c_B a^s_B radial"),
        ("american", "O_V O_A B₄ V_B/A A^n_B A^t_B A^cor_B A^slip_B normal"),
        ("continental", "p_v p_a b₄ v_BA a^n_B a^τ_B a^k_B a^r_B normal"),
    ],
)
def test_the_three_notations(notation, spelt):
    spell = context("four-bar", f"sheet.notation={notation}").spell
    assert [spell.plain(fact) for fact in FACTS] == spelt.split()


def test_an_american_image_can_be_told_from_its_point():
    spell = context("four-bar", "sheet.notation=american").spell
    assert spell.rich(Name("B", "velocity")) != spell.rich(Name("B"))


def test_the_pole_gives_way_to_a_moving_point_called_o():
    spell = context("eccentric-cam").spell
    assert spell.plain(Name(POLE, "velocity")) not in {spell.plain(Name(p, "velocity")) for p in "OF"}


def test_a_users_words_are_not_read_as_markup():
    assert context().spell.plain(phrase("{}!", "{} a<b $5")) == "{} a<b $5!"
