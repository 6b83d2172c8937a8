"""From pictures to marks, through the command."""

import csv
import io
import json
import random
from pathlib import Path

import numpy as np
import pypdfium2
import pytest
from PIL import Image

from kinedraft import limits
from kinedraft.problem.reader import load
from kinedraft.scans.files import picture_of
from kinedraft.scans.model import ScanPage
from kinedraft.solution.solved import solve
from support.camera import Camera, as_pdf, drawn_on, photographed, printed
from support.command import kinedraft
from support.pencil import Habits
from support.scripts import Paper

STORED = Path(__file__).parents[1] / "stored" / "format-1"
COPIER = Camera(150, 0.8)
ENGINE = """
find = ["v_P"]
methods = ["velocity"]
ground = { O = [0, 0] }
links = { OC = 80, CP = 280 }
sliders = { P = { through = "O", angle = 0 } }
drive = { link = "OC", angle = 50, speed = "600 rpm ccw" }
near = { P = [320, 0] }
marks = { velocity = 4 }
vary = { "drive.angle" = [35, 60] }
"""


def scan(pdf, index=0, strokes=(), camera=COPIER, seed=1):
    return photographed(drawn_on(printed(pdf, index), strokes, random.Random(0)), camera, random.Random(seed))


def checked(*arguments):
    run = kinedraft("check", *arguments, "--json")
    return run, json.loads(run.out)["students"]


@pytest.fixture(scope="module")
def engine(tmp_path_factory):
    path = tmp_path_factory.mktemp("engine") / "engine.toml"
    path.write_text(ENGINE, encoding="utf-8")
    paper = Paper(solve(load(path)))
    (strokes,), images = paper.script(Habits(), random.Random(1))
    return path, paper, strokes, images["velocity"]


@pytest.mark.parametrize(
    ("name", "camera"),
    [
        ("phone.jpg", Camera(170, 127, 0.06, 0.006, 0.5, 0.12, 4, torn=1, desk=70, border=0.05)),
        ("copier.tif", Camera(200, 270.9, black_and_white=True, printed_at=0.94, torn=2)),
    ],
)
def test_images_are_found_within_half_a_millimetre(engine, tmp_path, name, camera):
    path, paper, strokes, images = engine
    scan(paper.pdf, 0, strokes, camera).save(tmp_path / name)
    run, (student,) = checked(path, tmp_path / name)
    drawing, room = student["drawings"]["velocity"], paper.rooms["velocity"]
    assert (run.status, run.err, student["score"], student["out_of"]) == (0, "", 4, 4)
    assert (drawing["verdict"], drawing["slip"], set(drawing["points"])) == ("right", None, {"C", "P"})
    for point, value in drawing["points"].items():
        assert abs(room.at + complex(*value) / room.scale - images[point]) < 0.5


@pytest.mark.parametrize(("dark", "verdict"), [(0.0, "blank"), (0.2, "unclear")])
def test_pencil_that_a_copier_has_almost_lost_is_not_blank(engine, tmp_path, dark, verdict):
    path, paper, strokes, _ = engine
    light = [stroke._replace(dark=dark, width=0.2) for stroke in strokes]
    scan(paper.pdf, 0, light, Camera(200, 0.5, black_and_white=True)).save(tmp_path / "a.png")
    drawing = checked(path, tmp_path / "a.png")[1][0]["drawings"]["velocity"]
    assert (drawing["verdict"], "only traces" in drawing["message"]) == (verdict, bool(dark))


def test_a_class_in_one_pdf_with_its_typed_answers(engine, tmp_path):
    roster, exam = tmp_path / "roster.csv", tmp_path / "exam"
    roster.write_text("student,name\nS1,Ann\nS2,Ben\nS3,Cy\nS4,Di\n", encoding="utf-8")
    assert kinedraft("exam", engine[0], "--roster", roster, "-n", 2, "--jobs", 1, "-o", exam).status == 0
    key = list(csv.DictReader(io.StringIO((exam / "key.csv").read_text(encoding="utf-8-sig"))))
    column = next(name for name in key[0] if name.startswith("v_P"))
    pages = []
    for seat, row in enumerate(key[:3]):
        paper = Paper(solve(load(exam / "variants" / f"{row['variant']}.toml")))
        # Drawn the wrong way, it stays on the sheet only from another pole.
        shift = paper.script(Habits(), random.Random(0))[1]["velocity"]["C"] - paper.rooms["velocity"].at
        how = {"drawing": paper.slip("wrong-sense"), "shift": shift + 30} if seat == 1 else {}
        (strokes,), _ = paper.script(Habits(), random.Random(seat), **how)
        pages.append((exam / "questions.pdf", seat, strokes[: len(strokes) // 3] if seat == 2 else strokes))
    back = Image.new("L", (1754, 1240), 245)
    pile = [scan(*pages[2]), back, scan(*pages[0]), scan(*pages[1]), scan(*pages[0], Camera(150, 180), 2)]
    (tmp_path / "pile.pdf").write_bytes(as_pdf([*pile, scan(engine[1].pdf)], 150))
    # Ann's answer is far from what her own drawing gives.
    (tmp_path / "class.csv").write_text(
        f"student,{column}\nS1,9.9\nS2,{key[1][column]}\nS4,1\n", encoding="utf-8"
    )
    files = tmp_path / "pile.pdf", tmp_path / "class.csv"
    outputs = "-o", tmp_path / "marked.pdf", "-o", tmp_path / "marks.csv", "--report", tmp_path / "report.pdf"
    run, students = checked(exam, *files, *outputs)
    found = {
        each["student"]: (
            each.get("drawings", {}).get("velocity", {}).get("verdict"),
            each["score"],
            each["out_of"],
            [flag.partition(":")[0] for flag in each["flags"]],
        )
        for each in students
    }
    assert found == {
        "S1": ("right", 4, 5, ["unsupported-answer"]),
        "S2": ("wrong", 1, 5, []),
        "S3": ("unclear", 0, 5, ["unclear-drawing", "no-answers"]),
        "S4": (None, 0, 5, ["no-scan"]),
    }
    assert students[1]["drawings"]["velocity"]["slip"] == "wrong-sense"
    assert "page 5 is the same page as" in run.err
    assert "page 6 is left out: it is a single question sheet" in run.err
    assert "no scanned page: S4." in run.err
    assert "page 2" not in run.err
    first = pypdfium2.PdfDocument(tmp_path / "marked.pdf")[0]
    assert "S3, Cy" in first.get_textpage().get_text_bounded()
    # The name box, which is printed in the top right corner, is there as a picture.
    assert np.array(first.render(1, grayscale=True).to_numpy())[20:90, -170:-30].min() < 150
    assert "velocity drawing" in (tmp_path / "marks.csv").read_text(encoding="utf-8-sig")


def test_like_drawings_are_two_students_but_one_page_twice_is_one(engine, tmp_path):
    path, paper, strokes, _ = engine
    (other,), _ = paper.script(Habits(), random.Random(2))
    pictures = [
        scan(paper.pdf, 0, strokes),
        scan(paper.pdf, 0, other),
        scan(paper.pdf, 0, strokes, Camera(200, 91), 2),
    ]
    pictures[0].save(tmp_path / "all.tiff", save_all=True, append_images=pictures[1:])
    run, students = checked(path, tmp_path / "all.tiff")
    assert [student["student"] for student in students] == ["all.tiff, page 1", "all.tiff, page 2"]
    assert "page 3 is the same page as" in run.err


def test_a_sheet_printed_with_other_flags_is_read_by_its_code_and_a_missing_page_is_listed(tmp_path):
    flags = [
        "sheet.paper=Letter",
        "sheet.velocity_scale=1 mm = 0.008 m/s",
        "sheet.acceleration_scale=1 mm = 0.08 m/s^2",
    ]
    paper = Paper(solve(load("crank-rocker", [*flags, "sheet.notation=american"])), to_scale=False)
    page = paper.rooms["velocity"].page
    pages, _ = paper.script(Habits(), random.Random(1), views=["velocity"])
    scan(paper.pdf, page, pages[page]).save(tmp_path / "a.png")
    run, (student,) = checked("crank-rocker", tmp_path / "a.png")
    assert (student["drawings"]["velocity"]["verdict"], student["drawings"]["velocity"]["scale"]) == (
        "right",
        0.008,
    )
    assert (run.status, student["flags"][0].partition(":")[0]) == (1, "missing-page")


def test_each_bad_page_is_named_with_its_remedy(engine, tmp_path, monkeypatch):
    path, paper, strokes, _ = engine
    good, noise = scan(paper.pdf, 0, strokes), np.random.default_rng(1).integers(0, 255, (60, 80), np.uint8)
    pictures = {
        "good": (good, ""),
        "old": (scan(STORED / "exam-with-papers" / "questions.pdf"), "it has no code"),
        "blurred": (scan(paper.pdf, 0, strokes, COPIER._replace(blur=0.7)), "too blurred"),
        "cut": (good.crop((300, 0, *good.size)), "out of the picture"),
        "other": (scan(Paper(solve(load("whitworth"))).pdf), "another problem"),
        "holiday": (
            Image.fromarray(noise).resize((800, 600), Image.Resampling.NEAREST),
            "not a kinedraft question",
        ),
        "huge": (Image.new("1", (13000, 12000)), "156 million pixels"),
    }
    for name, (picture, _) in pictures.items():
        picture.save(tmp_path / f"{name}.png", compress_level=1)
    (tmp_path / "broken.pdf").write_bytes(b"%PDF-1.4 and no more")
    run, students = checked(path, tmp_path)
    assert (run.status, [student["student"] for student in students]) == (1, ["good"])
    said = {Path(line.split()[1]).stem: line for line in run.err.splitlines()}
    assert "damaged" in said.pop("broken")
    assert {name: words for name, (_, words) in pictures.items() if words not in said.get(name, "")} == {}
    alone = kinedraft("check", path, tmp_path / "huge.png", "-o", tmp_path / "marks.csv")
    assert (alone.status, (tmp_path / "marks.csv").exists()) == (2, False)
    monkeypatch.setattr(limits, "SCANNED_PAGES", 3)
    assert "more than 3 pages" in kinedraft("check", path, tmp_path).err


def test_a_scan_is_never_overwritten(engine, tmp_path):
    (tmp_path / "a.pdf").write_bytes(engine[1].pdf)
    run = kinedraft("check", engine[0], tmp_path / "a.pdf", "-o", tmp_path / "a.pdf")
    assert (run.status, (tmp_path / "a.pdf").read_bytes()) == (2, engine[1].pdf)


def test_a_neighbours_polygon_does_not_pass_as_another_scale(tmp_path):
    varied = ENGINE.replace('"drive.angle" = [35, 60]', '"drive.speed" = ["480 rpm ccw", "600 rpm ccw"]')
    (tmp_path / "a.toml").write_text(
        varied + 'sheet = { velocity_scale = "1 mm = 0.08 m/s" }', encoding="utf-8"
    )
    assert kinedraft("exam", tmp_path / "a.toml", "-n", 2, "--jobs", 1, "-o", tmp_path / "exam").status == 0
    papers = [Paper(solve(load(file))) for file in sorted((tmp_path / "exam" / "variants").glob("*.toml"))]
    slow, fast = sorted(papers, key=lambda paper: paper.solved.mechanism.drives[0].speed)
    # 480 rpm at 0.08 is 600 rpm at 0.1.
    (strokes,), _ = fast.script(Habits(), random.Random(1), slow.truth)
    scan(tmp_path / "exam" / "questions.pdf", papers.index(fast), strokes).save(tmp_path / "a.png")
    drawing = checked(tmp_path / "exam", tmp_path / "a.png")[1][0]["drawings"]["velocity"]
    assert drawing["verdict"] == "unclear"
    assert f"also the diagram of variant 00{papers.index(slow) + 1}" in drawing["message"]


@pytest.mark.parametrize(
    ("mode", "paper", "ink", "name"),
    [
        ("I;16", 65535, 0, "a.png"),
        ("RGBA", (0, 0, 0, 0), (0, 0, 0, 255), "a.png"),
        ("CMYK", (0, 0, 0, 0), (0, 0, 0, 255), "a.jpg"),
        ("1", 1, 0, "a.tif"),
    ],
)
def test_each_kind_of_picture_is_dark_ink_on_white(tmp_path, mode, paper, ink, name):
    picture = Image.new(mode, (64, 48), paper)
    picture.paste(Image.new(mode, (16, 16), ink))
    picture.save(tmp_path / name)
    grey = picture_of(ScanPage(tmp_path / name))
    assert (grey.shape, grey[4, 4] < 20, grey[40, 40] > 235) == ((48, 64), True, True)
