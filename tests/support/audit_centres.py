"""Whether a sheet of centres can be worked with a ruler: its steps measure only from marked centres."""

import re

from kinedraft.page.items import groups
from support.sheets import texts

_CENTRE = r"I\d+(?:,\d+)?"


def measured_off_the_paper(document):
    """The centres that a step measures a distance from, and that the figure only points at."""
    views = [group for page in document.pages for group in groups(page.items) if group.view == "centres"]
    labels = [text for view in views for text in texts(view.items)]
    far = {name for text in labels if re.match("to I|I.* off the", text) for name in _names(text)}
    measured = set()
    for step in (step for step in document.steps if step.method == "centres"):
        text = "".join(run.text for run in step.runs)
        if "The figure gives" in text or "the figure gives" in text:
            spans = re.findall(rf"({_CENTRE})({_CENTRE}|[A-Z])", text)
            measured.update(name for span in spans for name in span)
    return sorted(far & measured)


def _names(label):
    """Not the centre that an arrow's distance is given from."""
    return re.findall(_CENTRE, label.partition("from")[0])
