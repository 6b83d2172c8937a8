"""Sizes that are refused at once, before memory grows."""

PROBLEM_BYTES = 1_000_000
UNKNOWNS = 6  # written "?" in one problem
NESTING = 20
LINKS = 100
VARIANTS = 5_000  # of an exam, and students on its roster
QUESTIONS = 12  # on one paper
SWEEP_STEPS = 10_000_000
CLASS_ROWS = 100_000
CLASS_BYTES = 50_000_000
ANSWERS = 1_000  # of one student, and columns of a class file
WORKBOOK_BYTES = 200_000_000
DPI = (10, 1200)
PIXELS = 150_000_000  # of one picture: A4 at the highest dpi
SCANNED_PAGES = 5_000  # in one run
POINTS = 500  # entries in any one table of a problem file
VARY_VALUES = 10_000  # under [vary], all keys together
LENGTHS = (1e-9, 1e6)  # metres
COORDINATES = 1e8  # metres from the origin
RATES = (1e-12, 1e9)  # a drive's speed or acceleration in SI units, unless it is 0
ROUNDING = 1e-3  # of a size: data that repeat one another and agree this well are taken as meant
LOADS = (1e-15, 1e15)  # a force, torque, pressure, mass or moment of inertia in SI units, unless it is 0
