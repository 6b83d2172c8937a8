"""Reading loads and masses."""

import math

import pytest

from kinedraft.errors import InputError
from kinedraft.problem.library import template_text
from kinedraft.problem.reader import load, loads
from kinedraft.units.measures import read_measure

ENGINE = template_text("slider-crank").partition("[vary]")[0]


def loading(tables):
    return loads(ENGINE + tables).mechanism.loading


@pytest.mark.parametrize(
    ("typed", "dimension", "si"),
    [
        ("1.5 kN", "force", 1500),
        ("0.2 MN", "force", 2e5),
        ("5mN", "force", 5e-3),
        ("2 MN m", "torque", 2e6),
        ("2 MNm", "torque", 2e6),
        ("1 MN/cm^2", "pressure", 1e10),
        ("60 tr/mn", "angular velocity", math.tau),
        ("1 lbf", "force", 4.4482216),
        ("1 lb", "force", 4.4482216),
        ("2 kgf", "force", 19.6133),
        ("1 lb-in-sec^2", "moment of inertia", 0.11298483),
        ("1 кгс·м·с²", "moment of inertia", 9.80665),
        ("1 lbf s^2/in", "mass", 175.12684),
        ("1 blob", "mass", 175.12684),
        ("1 lb sec2/ft", "mass", 14.593903),
        ("16 oz in", "torque", 0.11298483),
        ("1 kg/cm^2", "pressure", 98066.5),
        ("3 N·m cw", "torque", -3),
        ("3 N-mm", "torque", 0.003),
        ("1 lbf ft", "torque", 1.3558179),
        ("1 in lb", "torque", 0.11298483),
        ("0.35 N/mm²", "pressure", 0.35e6),
        ("0.35 MN/m^2", "pressure", 0.35e6),
        ("7 bar", "pressure", 7e5),
        ("1 psi", "pressure", 6894.7573),
        ("1 slug", "mass", 14.593903),
        ("1 lb", "mass", 0.45359237),
        ("0.02 kg m^2", "moment of inertia", 0.02),
        ("1 lbf in s^2", "moment of inertia", 0.11298483),
        ("1 hp", "power", 745.69987),
    ],
)
def test_units(typed, dimension, si):
    assert read_measure(typed, dimension).value == pytest.approx(si, rel=1e-7)


@pytest.mark.parametrize(
    "entry",
    [
        'force = "80 N"\nangle = 180',
        'force = "80 N to the left"',
        'force = "80 N"\nangle = "left"',
        'force = "80 N"\ndirection = "to the left"',
        'force = "80 N at 180 deg"',
        'force = "-80 N"\nangle = 0',
    ],
)
def test_ways_to_give_a_direction(entry):
    (load,) = loading(f'[[loads]]\nat = "P"\n{entry}').loads
    assert (load.body, load.size * load.way) == ("slider P", pytest.approx(-80))


def test_a_radius_of_gyration_gives_the_moment_of_inertia():
    (mass,) = loading('[masses]\nCP = { mass = "2 kg", centre = "G", gyration = 110 }').masses
    assert math.isclose(mass.inertia, 2 * 0.11**2)


@pytest.mark.parametrize(
    ("tables", "key", "words"),
    [
        ('[[loads]]\nat = "P"\nforce = 80\nangle = 0', "loads.force", 'has no unit.*"80 N"'),
        ('[[loads]]\nat = "P"\nforce = "80 kg"\nangle = 0', "loads.force", 'a mass, not a force.*"784.8 N"'),
        ('[[loads]]\nat = "C"\nforce = "80 N"\nangle = 0', "loads", 'on = "OC" or on = "CP"'),
        ('[[loads]]\nat = "G"\non = "OC"\nforce = "8 N up"', "loads.on", "G is not a point of OC"),
        ('[[loads]]\nat = "P"\nforce = "80 N"', "loads", "has no direction"),
        ('[[loads]]\nat = "P"\nforce = "80 N up"\nangle = 0', "loads", "given twice"),
        ('[[loads]]\nat = "G"\npressure = "1 bar"\nbore = 50', "loads.at", "needs a piston"),
        ('[[loads]]\nat = "P"\npressure = "1 bar"', "loads", "bore is missing"),
        ('[[loads]]\nat = "P"\nforce = "1 N up"\nbore = 5', "loads.bore", "a force has no bore"),
        (
            '[[loads]]\non = "CP"\ntorque = "1 N m cw"\nduring = "cuting"',
            "loads.during",
            "Did you mean cutting",
        ),
        ('[masses]\nOC = { mass = "1 kg", centre = "G" }', "masses.OC.centre", "G is not a point of OC"),
        ('[masses]\nCP = "1 kg"', "masses.CP", "has no centre"),
        ('[masses]\nP = "10 N"', "masses.P", 'a weight, not a mass.*"1.01937 kg"'),
        ('[masses]\nP = "-1 kg"', "masses.P", "negative"),
    ],
)
def test_bad_input_gets_its_cause_and_a_remedy(tables, key, words):
    with pytest.raises(InputError, match=words) as caught:
        loading(tables)
    assert caught.value.key == key
    assert caught.value.remedy


@pytest.mark.parametrize("override", ["friction=0.1", "sliders.P.mu=0.1", "drive.friction_torque=2"])
def test_friction_is_said_not_to_be_covered(override):
    with pytest.raises(InputError, match="friction is not covered"):
        load("engine-forces", [override])


def test_friction_at_the_top_of_a_file():
    with pytest.raises(InputError, match="friction is not covered"):
        loads("coefficient_of_friction = 0.1\n" + ENGINE)
