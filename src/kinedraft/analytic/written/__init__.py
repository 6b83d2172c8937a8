"""The analytic solution as a course writes it out: vector loops, their derivatives, and closed forms."""
