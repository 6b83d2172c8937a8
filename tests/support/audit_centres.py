"""Whether a sheet of centres can be worked with a ruler: its steps measure only from marked centres."""

import re

from kinedraft.page.items import groups
from support.audit import Finding
from support.sheets import texts

OFF_THE_PAPER = "measured from a centre off the paper"
_CENTRE = r"I\d+(?:,\d+)?"


def audit_centres(document):
    """A link's ω may have no other way, but a point's velocity has one unless its link's ω has none."""
    by_centre, by_point = _far_spans(document)
    return [Finding(OFF_THE_PAPER, 1, 0j, span) for span in by_point] if not by_centre else []


def measured_off_the_paper(document):
    """The distances that a step measures from a centre which the figure only points at."""
    return sorted({span for spans in _far_spans(document) for span in spans})


def _far_spans(document):
    """Those measured to another centre, and those measured to a point."""
    views = [group for page in document.pages for group in groups(page.items) if group.view == "centres"]
    labels = [text for view in views for text in texts(view.items)]
    far = {name for text in labels if re.match("to I|I.* off the", text) for name in _names(text)}
    texts_of_steps = ("".join(run.text for run in s.runs) for s in document.steps if s.method == "centres")
    measuring = " ".join(text for text in texts_of_steps if "he figure gives" in text)
    return [
        sorted({"".join(ends) for ends in re.findall(rf"({_CENTRE})({end})", measuring) if far & set(ends)})
        for end in (_CENTRE, r"[A-Z](?!\d)")
    ]


def _names(label):
    """Not the centre that an arrow's distance is given from."""
    return re.findall(_CENTRE, label.partition("from")[0])
