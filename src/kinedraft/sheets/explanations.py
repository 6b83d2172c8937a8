"""Why each method works, for the first time that a handout uses it."""

from __future__ import annotations

from kinedraft.board.facts import Fact, Term, phrase
from kinedraft.solution import catalogue as methods

EXPLANATIONS: dict[str, Fact] = {
    methods.SYNTHESIS.name: (
        "Synthesis is analysis backwards: the motion is given, and the sizes are to be found. "
        "Draw the output "
        "in its two extreme positions first. The time ratio fixes the angle between the crank's two "
        "positions, and so a line or a circle on which the crank's pivot must lie. Always check the result "
        "by analysing it."
    ),
    methods.SPACE.name: (
        "This is the mechanism drawn to scale at the stated instant. Each joint lies where two known lines "
        "or arcs cross. Every later diagram takes its directions from this one, so draw it large and sharp."
    ),
    methods.VELOCITY.name: (
        "Two points of one rigid link cannot move apart, so the velocity of either relative to the other is "
        "perpendicular to the line between them, and its size is ω times that length. A block moves along "
        "its guide. Start from the pole, which stands for every fixed point, and find each new point where "
        "two such lines cross. The line from the pole to a point is that point's velocity. The points of a "
        "link make a figure similar to the link: its image."
    ),
    methods.ACCELERATION.name: phrase(
        "Relative to another point of its link, a point has a {} acceleration ω²r towards that point, "
        "known from the velocity diagram, and a {} one αr at right angles to it, often known only in "
        "direction. Lay off what is known, rule the lines of what is not, and find each point where two "
        "lines cross. A block that slides at v along a link turning at ω also has the Coriolis component "
        "2ωv, in the direction of v turned 90° in the sense of ω.",
        Term("radial"),
        Term("tangential"),
    ),
    methods.COMPONENTS.name: (
        "At a sliding joint, resolve the velocity on each side along the guide and across it. The parts "
        "across it are equal, or the two links would part: this is the velocity of transmission. The parts "
        "along it differ by the velocity of slip."
    ),
    methods.CENTRES.name: (
        "Any two links have one point at which their velocities are equal, so n links have n(n−1)/2 such "
        "centres. A pin is one, and a straight slide has its centre at infinity, square to the guide. "
        "Kennedy's theorem finds the rest: the three centres of any three links lie on one line, so two "
        "such lines fix a new centre. A link turns, for the instant, about the centre that it shares with "
        "the frame, and the speed of each of its points is ω times the distance from there."
    ),
    methods.KLEIN.name: (
        "For a slider-crank, the velocity and acceleration diagrams can be drawn on the space diagram "
        "itself, with the crank as one side of each. Produce the rod to the line through the crankshaft "
        "square to the stroke: the sides of that triangle, times ω, are the velocities. Two circles and "
        "their common chord then give a quadrilateral whose sides, times ω², are the accelerations."
    ),
    methods.EQUATIONS.name: (
        "Write each link as a vector: its length times a complex number that gives its direction. Round a "
        "closed loop the vectors add up to zero, and the real and imaginary parts of that sum give two "
        "equations for the position. Their first and second derivatives are linear in the unknown "
        "velocities and accelerations."
    ),
    methods.FORCES.name: (
        "By d'Alembert's principle, a link is in balance once its inertia force, ma, and its inertia couple, "
        "Iα, are added against its accelerations. Cut the chain into groups, and start with the one farthest "
        "from the drive. A link with only two forces on it has both along the line between them. Three "
        "forces pass through one point. Moments about a pin give one unknown, and a closed polygon of forces "
        "gives two. Each force then acts, reversed, on the group before, until the drive is reached."
    ),
    methods.LEVER.name: (
        "Without friction, the powers of all the loads and of the drive add up to zero. A force's power is "
        "its size times its point's velocity along its line. Turn the velocity diagram through 90° and carry "
        "each force to its point's image: that power is now the force's moment about the pole. So the turned "
        "diagram balances like a lever, which gives the drive's effort without any force at a joint."
    ),
    methods.EXTREMES.name: (
        "The output stops and turns back where the crank is in line with its coupler, or square to a "
        "slotted lever. Drawing both positions gives the stroke or the swing. They cut the crank's circle "
        "into two arcs. At a steady speed the times of the two strokes are as these arcs, and the greater "
        "over the less is the time ratio."
    ),
    methods.TRANSMISSION.name: (
        "The coupler pushes along its own length, and the transmission angle μ says how well that push "
        "moves the output: wholly at 90°, and not at all at 0° or 180°. Designers keep it between 45° and "
        "135°. Without friction the power in equals the power out, so the mechanical advantage is the "
        "input's speed over the output's."
    ),
    methods.MOBILITY.name: (
        "A free link has three freedoms in the plane. A pin, a slide or pure rolling takes away two, and a "
        "slipping contact one. With n links, j joints of the first kind and h of the second, Kutzbach's "
        "count is 3(n−1)−2j−h: the number of drives needed. It ignores sizes, so special ones, such "
        "as equal parallel links, can leave more freedom than it says."
    ),
    methods.INVERSIONS.name: (
        "Fixing another link of the same chain gives another mechanism, though the links move relative to "
        "one another just as before. By Grashof's rule, a link of a four-bar chain can turn fully only if "
        "the shortest and the longest together are no longer than the other two."
    ),
    methods.EQUIVALENT.name: (
        "While two curved faces touch, their centres of curvature keep the same distance apart. A link "
        "pinned at those centres can therefore stand in for the contact, or a block where one face is flat. "
        "The linkage so made has the same velocities and accelerations at this instant."
    ),
    methods.LOCI.name: (
        "Divide the drive's motion into equal parts, draw the linkage in each position, and mark the point "
        "each time. A smooth curve through the marks is its path. Where they lie far apart it moves fast."
    ),
    methods.CENTRODES.name: (
        "As a link moves, so does its instantaneous centre. Its path on the frame is the fixed centrode, "
        "and its path on the link is the moving one. The link's whole motion is that of the moving "
        "centrode rolling, without slip, on the fixed."
    ),
    methods.CYCLE.name: (
        "The output's displacement, velocity and acceleration are plotted against the drive's position. At "
        "a steady speed each curve gives the slope of the one before: the velocity is zero at the ends of "
        "the travel, and greatest where the acceleration is zero."
    ),
}
