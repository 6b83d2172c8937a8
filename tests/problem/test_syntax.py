import pytest

from kinedraft.errors import InputError
from kinedraft.problem.syntax import parse_toml


def complaint(text):
    with pytest.raises(InputError) as caught:
        parse_toml(text)
    return str(caught.value)


def test_a_word_processors_signs_are_read_outside_text_and_kept_inside():
    data, _ = parse_toml('O₂\u00a0=\u00a0[−5, 0]\nrolls = TRUE\ntitle = "a – b = TRUE" # it\'s [[[\n')
    assert data == {"O2": [-5, 0], "rolls": True, "title": "a – b = TRUE"}


@pytest.mark.parametrize(
    ("typed", "mended"),
    [
        ("AB = 40 mm", 'AB = "40 mm"'),
        ("AB = 62,5 mm  # crank", 'AB = "62,5 mm"  # crank'),
        ("AB = 62,5", "AB = 62.5"),
        ("AB = .5", "AB = 0.5"),
        ('AB = 6"', "AB = '6\"'"),
        ("AB: 40", "AB = 40"),
        ("link = “AB”", 'link = "AB"'),
        ("speed = 120 rpm cw", 'speed = "120 rpm cw"'),
        ("angle = 60°", 'angle = "60°"'),
        ("title = Crank, rod and piston", 'title = "Crank, rod and piston"'),
        ('title = "Four-bar', 'title = "Four-bar"'),
        ("D = (150, 0)", "D = [150, 0]"),
        ("D = 150, 0", "D = [150, 0]"),
        ("D = [15 cm, 0]", 'D = ["15 cm", 0]'),
        ("D = [150, 0", "D = [150, 0]"),
        ("find = [v_C, omega_DC]", 'find = ["v_C", "omega_DC"]'),
        ("E = { on = BC, along = 62,5 }", 'E = { on = "BC", along = 62.5 }'),
        ('E = { on = "BC", along = 6 cm }', 'E = { on = "BC", along = "6 cm" }'),
        (r'font = "C:\Windows\arial.ttf"', r"font = 'C:\Windows\arial.ttf'"),
        ("v_C/B = 1", '"v_C/B" = 1'),
    ],
)
def test_a_refused_line_is_shown_with_its_corrected_form(typed, mended):
    message = complaint(f"[table]\nfirst = 1\n{typed}\nlast = 2\n")
    assert message.startswith("line 3: ")
    assert f"\n    {typed}\n" in message
    assert message.endswith(f"Write:\n    {mended}")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("AB = 1,250", "Write 1.25 or 1250"),
        ("AB = 40\nAB = 50", "line 2: AB is given twice"),
        ("```toml\nAB = 40\n```", "Delete it"),
        ("[drive]\n[drive]", "[[drive]]"),
        ("a = " + "[" * 100_000, "nested"),
        ("a." * 100_000 + "a = 1", "nested"),
        ('"a".' * 100_000 + "a = 1", "nested"),
        ("a = " + "9" * 5000, "digits"),
        ('a = "' + '\\"' * 200_000, "line 1"),
    ],
    ids=lambda value: value[:20],
)
def test_other_faults(text, words):
    message = complaint(text)
    assert words in message
    assert len(message) < 700
