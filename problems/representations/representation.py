"""The `@representation` decorator, and the registry that it fills."""

from dataclasses import dataclass
from typing import TypeVar, dataclass_transform

from ...framework.errors import InputError
from ...framework.parameters.registry import Registry
from ..operators.binding import add_operator_registries
from .base import Representation

R = TypeVar("R", bound=type[Representation])

REPRESENTATIONS: Registry[type[Representation]] = Registry("representation")


@dataclass_transform(frozen_default=True, eq_default=False)
def representation(cls: R) -> R:
    """Register a subclass of `Representation` under its `name`, so that `--set representation=NAME` selects it.

    Register its operators afterwards, with `@operator(role, NAME)`.

    Args:
        cls: The class. It is turned into a frozen dataclass, unless it is a dataclass already.

    Returns:
        The same class.

    >>> @representation
    ... class Halves(Representation):
    ...     name = "halves"
    ...     dtype = bool
    ...
    ...     def decode(self, genes):
    ...         return genes
    >>> @operator("initialise", "halves")
    ... def coin_flips(network, rng):
    ...     return rng.random(len(network)) < 0.5
    >>> len(detect("karate", "tasgin", representation="halves", generations=1).best.communities)
    2
    """
    if not (isinstance(cls, type) and issubclass(cls, Representation) and "name" in vars(cls)):
        raise InputError("@representation must decorate a subclass of Representation that sets its own `name`.")
    if "__dataclass_fields__" not in vars(cls):
        dataclass(frozen=True, eq=False)(cls)
    REPRESENTATIONS.add(cls.name, cls)
    add_operator_registries(cls.name)
    return cls
