import pickle
from dataclasses import field, replace

from kinedraft.frozen import frozen


@frozen
class Pin:
    name: str
    at: complex = 0j
    links: tuple[str, ...] = field(default_factory=tuple)


@frozen
class Pivot:
    name: str
    at: complex = 0j
    links: tuple[str, ...] = ()


def test_instances_with_equal_fields_are_one_key():
    assert {Pin("A", 1j): "first"}[Pin("A", 1j)] == "first"
    assert Pin("A", 1j) != Pin("A", 2j)


def test_another_class_with_the_same_fields_is_not_equal():
    assert Pin("A") != Pivot("A")
    assert Pin("A") != ("A", 0j, ())


def test_it_is_still_a_dataclass():
    moved = replace(Pin("A"), at=2j)
    assert repr(moved) == "Pin(name='A', at=2j, links=())"
    assert pickle.loads(pickle.dumps(moved)) == moved
