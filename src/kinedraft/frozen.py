"""`@frozen`, for a dataclass that is compared and hashed by its fields, and never changed once it is made.

`@dataclass(frozen=True)` compiles six methods for each class, which made a tenth of a command's time, and its
instances are slow to build. This compiles `__init__` alone. It is mypy that refuses an assignment to a field,
so the classes that a caller is handed keep the standard decorator.
"""

from __future__ import annotations

from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import Any, TypeVar, dataclass_transform

T = TypeVar("T")


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def frozen(cls: type[T]) -> type[T]:
    # Without a docstring, `dataclass` would work one out from the signature.
    cls.__doc__ = cls.__doc__ or cls.__name__
    made: Any = dataclass(cls, repr=False, eq=False)
    names = [each.name for each in fields(made)]
    values = attrgetter(*names)

    def equals(self: T, other: object) -> Any:
        return values(self) == values(other) if type(other) is type(self) else NotImplemented

    def shown(self: T) -> str:
        return f"{type(self).__name__}({', '.join(f'{name}={getattr(self, name)!r}' for name in names)})"

    made.__eq__, made.__hash__, made.__repr__ = equals, lambda self: hash(values(self)), shown
    return cls
