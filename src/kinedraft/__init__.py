"""Drafted and checked kinematics of planar mechanisms.

solution = kinedraft.solve(kinedraft.load("whitworth"))
solution.save("whitworth.pdf")
"""

from typing import TYPE_CHECKING

from kinedraft.errors import InputError

if TYPE_CHECKING:
    from kinedraft.api import Marks, Problem, Solution, Sweep, check, load, solve, sweep

__version__ = "0.1.0"
__all__ = [
    "InputError",
    "Marks",
    "Problem",
    "Solution",
    "Sweep",
    "__version__",
    "check",
    "load",
    "solve",
    "sweep",
]

if not TYPE_CHECKING:
    # On first use, so that `kinedraft --help` does not wait for numpy.
    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'kinedraft' has no attribute {name!r}")
        from kinedraft import api

        return getattr(api, name)

    def __dir__() -> list[str]:
        return __all__
