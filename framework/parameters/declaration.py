"""Parameters, declared once: `--set`, `evocom list`, validation and the JSON all derive from here."""

import math
from collections.abc import Collection
from dataclasses import Field, dataclass, field, fields
from functools import cache
from numbers import Integral, Real
from types import NoneType, UnionType
from typing import Any, Union, cast, get_args, get_origin, get_type_hints

from ..errors import InputError, unknown

_TRUTHS = {"true": True, "yes": True, "on": True, "1": True}
_TRUTHS |= {"false": False, "no": False, "off": False, "0": False}
_EXPECTED = {bool: "true or false", int: "a whole number", float: "a finite number", str: "a name"}


def parameter(
    default: Any,
    help: str,
    *,
    minimum: float | None = None,
    maximum: float | None = None,
    choices: Collection[str] = (),
) -> Any:
    """Declare a field of a strategy or a representation, so that it is checked, listed and given by `--set`.

    Args:
        default: Its value where none is given.
        help: The line that `evocom list` shows.
        minimum, maximum: The bounds of a number.
        choices: The values that a name may have.

    Returns:
        A keyword-only field of a dataclass.

    >>> @dataclass(frozen=True)
    ... class Patient(Genetic):
    ...     patience: int = parameter(3, "Generations to wait.", minimum=1)
    >>> Patient(patience="5").patience
    5
    """
    metadata = {"help": help, "minimum": minimum, "maximum": maximum, "choices": choices}
    return field(default=default, metadata=metadata, kw_only=True)


def probability(default: float | None, help: str) -> Any:
    """Declare a parameter that lies between 0 and 1."""
    return parameter(default, help, minimum=0, maximum=1)


@dataclass(frozen=True, eq=False)
class Parameters:
    """A frozen dataclass whose declared fields are checked, and parsed where they arrive as text."""

    def __post_init__(self) -> None:
        for name, declaration in declared(type(self)).items():
            value = _convert(name, getattr(self, name), _kinds(cast(Any, type(self)), name))
            _check_bounds(name, value, declaration)
            object.__setattr__(self, name, value)

    def parameters(self) -> dict[str, Any]:
        """The declared values, with a function given by its name."""
        values = {name: getattr(self, name) for name in declared(type(self))}
        return {name: name_of(value) if callable(value) else value for name, value in values.items()}


def declared(cls: type) -> dict[str, Field[Any]]:
    """The fields of a class that were made by `parameter`."""
    return {each.name: each for each in fields(cls) if "help" in each.metadata}


def name_of(function: Any) -> str:
    """The name under which a function was defined, seen through `functools.partial`."""
    while hasattr(function, "func"):
        function = function.func
    return str(getattr(function, "__name__", type(function).__name__))


@cache
def _kinds(cls: type, name: str) -> tuple[Any, ...]:
    hint = get_type_hints(cls)[name]
    return get_args(hint) if get_origin(hint) in (Union, UnionType) else (hint,)


def _convert(name: str, value: Any, kinds: tuple[Any, ...]) -> Any:
    if NoneType in kinds and (value is None or (isinstance(value, str) and value.lower() == "none")):
        return None
    kind = kinds[0]
    if kind not in _EXPECTED or (callable(value) and any(callable(get_origin(k)) for k in kinds)):
        return value
    converted = _as_kind(value, kind)
    if converted is None:
        raise InputError(f"{name} must be {_EXPECTED[kind]}, not {value!r}.")
    return converted


def _as_kind(value: Any, kind: type) -> Any:
    if kind is str:
        return value if isinstance(value, str) else None
    if kind is bool:
        return _TRUTHS.get(str(value).lower())
    if isinstance(value, bool) or not isinstance(value, str | Real):
        return None
    if kind is int and (isinstance(value, Integral) or str(value).isdecimal()):
        return int(str(value))
    try:
        number = float(value)
    except ValueError:
        return None
    return kind(number) if math.isfinite(number) and kind(number) == number else None


def _check_bounds(name: str, value: Any, declaration: Field[Any]) -> None:
    minimum, maximum, choices = (declaration.metadata[key] for key in ("minimum", "maximum", "choices"))
    if value is None or callable(value):
        return
    if choices and value not in choices:
        raise unknown(name, value, choices)
    if minimum is not None and value < minimum:
        raise InputError(f"{name} must be at least {minimum}, not {value}.")
    if maximum is not None and value > maximum:
        raise InputError(f"{name} must be at most {maximum}, not {value}.")
