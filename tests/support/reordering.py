"""Valid ways to draw a polygon with its known vectors in another order than the worked solution's."""

from collections import defaultdict
from itertools import pairwise

from kinedraft.board.marks import Dot, Outline, Ruled, Vector

ORDERS = ("swapped", "mixed", "backwards")


class Reordering:
    """What one of the `ORDERS` does to a diagram's marks. `values` are the board's, as the student has them.

    swapped: an image's two components are laid off in the other order.
    mixed: a component of the next link comes before the last vector to an image, which is never plotted.
    backwards: a known vector is laid off backwards from the start of the other line. The lines then cross
    beside the image, which is plotted only if something rests on it.
    """

    def __init__(self, board, values, view, order):
        self.board, self.values, self.view = board, values, view
        marks = [
            m for step in board.instructions if step.method == view for on, m in step.marks if on == view
        ]
        self.marks, self.shifts, self.added, self.unplotted = marks, defaultdict(complex), [], set()
        self.laid = [m for m in marks if isinstance(m, Vector) and self._is_laid(m)]
        self.corners = {m.at for m in marks if isinstance(m, Dot) and m.name and m.name.literal}  # not images
        if order == "backwards":
            self._backwards()
        elif order:
            self._swap(order == "mixed")

    def __bool__(self):
        return bool(self.shifts)

    def shift(self, mark):
        """How far a mark is moved, or None if it is not drawn."""
        if mark in self.shifts:
            return self.shifts[mark]
        ends = (
            (mark.at,)
            if isinstance(mark, Dot)
            else (mark.tail, mark.head)
            if isinstance(mark, Vector)
            else mark.corners
            if isinstance(mark, Outline)
            else ()
        )
        return 0j if self.unplotted.isdisjoint(ends) else None

    def _is_laid(self, vector):
        first, last = sorted((vector.tail, vector.head))
        step = self.board.steps[last]
        return step.instrument.action == "lay-off" and self.board.steps[step.inputs[0]].inputs[0] == first

    def _step(self, vector):
        """In the sense in which it is laid off, which may be against its arrow."""
        first, last = sorted((vector.tail, vector.head))
        return self.values[last] - self.values[first]

    def _uses(self, point):
        """How many lines and images start from a point."""
        steps = (step for step in self.board.steps if step.view == self.view and point in step.inputs)
        return sum(step.instrument.action in ("set-square", "copy") for step in steps)

    def _swap(self, images):
        for first, second in pairwise(self.laid):
            joint = max(first.tail, first.head)
            if (
                joint == min(second.tail, second.head)
                and (joint not in self.corners) == images
                and self._uses(joint) == 1
                and first not in self.shifts
            ):
                self.shifts[first], self.shifts[second] = self._step(second), -self._step(first)
                self.unplotted.add(joint)

    def _backwards(self):
        steps = self.board.steps
        for ref, step in enumerate(steps):
            if step.view != self.view or step.instrument.name != "meet":
                continue
            starts = [steps[line].inputs[0] for line in step.inputs]
            vector = next((m for m in self.laid if max(m.tail, m.head) in self.corners & set(starts)), None)
            if vector is None:
                continue
            corner, back = max(vector.tail, vector.head), -self._step(vector)
            other = starts[starts[0] == corner]
            self.shifts[vector] = self.values[other] - self.values[corner]
            for mark in self.marks:
                ruled = isinstance(mark, Ruled) and ref in mark.through
                if ruled or (isinstance(mark, Vector) and {mark.tail, mark.head} - set(starts) == {ref}):
                    self.shifts[mark] = back
            self.unplotted.add(corner)
            if self._uses(ref):
                self.added.append((self.values[ref] + back, self.values[ref]))
            else:
                self.unplotted.add(ref)
