"""The audit's rules for the length of the crank on paper, which need the problem as well as its pages."""

from kinedraft.page.bounds import around
from kinedraft.page.items import groups
from support.audit import Finding

SHORT_CRANK = "short crank"

REDUCTIONS = [digits * 10**power for power in range(6) for digits in (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8)]
# By view: the crank in millimetres, and the room on A4 in which the mechanism's joints certainly fit.
WANTED = {"space": (25, 165 + 110j), "klein": (35, 230 + 55j)}


def audit_crank(solved, document, view):
    """For `space` on a question sheet, or `klein`: a crank that is too short, though the page had room."""
    mechanism, (least, room) = solved.mechanism, WANTED[view]
    drive = mechanism.drives[0] if mechanism.drives else None
    scales = [group.scale for page in document.pages for group in groups(page.items) if group.view == view]
    if (
        not (drive and drive.start and scales)
        or mechanism.discs
        or len(mechanism.bodies[drive.body].points) > 2
    ):
        return []
    places = {name: point.position * 1000 for name, point in solved.exact.points.items()}
    crank, box = abs(places[drive.end] - places[drive.start]), around(places.values())
    ratio = max((ratio for ratio in REDUCTIONS if crank / ratio >= least), default=None)
    drawn = crank / 1000 / min(scales)
    if ratio and box.width <= room.real * ratio and box.height <= room.imag * ratio and drawn < least - 0.01:
        return [Finding(SHORT_CRANK, 1, 0j, f"{drawn:.1f} mm in {view}, though 1:{ratio:g} would fit")]
    return []
