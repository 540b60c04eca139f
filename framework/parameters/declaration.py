"""Declared parameters.

A parameter is a field of a frozen dataclass, made by `parameter` or `option`. Its type, default, bounds and help are
stated there once. The Python keyword, `--set`, the command-line option, `evocom list`, the reference page and the
validation all derive from that declaration.

This module and the classes of options import no NumPy, because `--help` needs them.
"""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, fields
from numbers import Integral, Real
from types import NoneType, UnionType
from typing import Any, ClassVar, Union, get_args, get_origin, get_type_hints
from weakref import WeakKeyDictionary

from ..errors import InputError, unknown

_BOOLEAN_WORDS = {
    **dict.fromkeys(("true", "yes", "on", "1"), True),
    **dict.fromkeys(("false", "no", "off", "0"), False),
}
# The types that are checked, and parsed from text, with the words that an error uses for each.
_CHECKED_TYPES = {bool: "true or false", int: "a whole number", float: "a finite number", str: "a name"}
_DECLARATIONS: "WeakKeyDictionary[type, dict[str, Declaration]]" = WeakKeyDictionary()


@dataclass(frozen=True)
class Flag:
    """How a parameter appears as an option of the command line.

    Attributes:
        metavar: The word that stands for the value in `--help`. "FILE" marks a file that the command reads.
        negative: For a switch that has three states, the flag that sets it to false, such as "--undirected".
        short: A one-letter flag, such as "-a".
        other_spellings: Further flags that mean the same.
    """

    metavar: str | None = None
    negative: str | None = None
    short: str | None = None
    other_spellings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Declaration:
    """All that is known about one parameter. `aliases` are further keywords that mean the same."""

    name: str
    types: tuple[Any, ...]
    default: Any
    help: str
    minimum: float | None
    maximum: float | None
    choices: Collection[str]
    aliases: tuple[str, ...] = ()
    flag: Flag | None = None

    @property
    def optional(self) -> bool:
        """Whether None is one of its values."""
        return NoneType in self.types or Any in self.types

    def validate(self, value: Any) -> Any:
        """Return the value in its declared type, parsing it if it is text, or raise an InputError."""
        value = self._convert(value)
        if value is None or callable(value):
            return value
        if self.choices and value not in self.choices:
            raise unknown(self.name, value, self.choices)
        if self.minimum is not None and value < self.minimum:
            raise InputError(f"{self.name} must be at least {self.minimum}, not {value}.")
        if self.maximum is not None and value > self.maximum:
            raise InputError(f"{self.name} must be at most {self.maximum}, not {value}.")
        return value

    def _convert(self, value: Any) -> Any:
        means_none = value is None or (isinstance(value, str) and value.lower() == "none")
        if means_none and NoneType in self.types:
            return None
        main_type = self.types[0]
        takes_functions = any(callable(get_origin(other)) for other in self.types)
        if main_type not in _CHECKED_TYPES or (takes_functions and callable(value)):
            return value
        converted = _convert_to(main_type, value)
        if converted is None:
            raise InputError(f"{self.name} must be {_CHECKED_TYPES[main_type]}, not {value!r}.")
        return converted


def parameter(
    default: Any,
    help: str,
    *,
    minimum: float | None = None,
    maximum: float | None = None,
    choices: Collection[str] = (),
) -> Any:
    """Declare a field of a strategy or a representation, so that it is validated, listed and accepted by `--set`.

    Args:
        default: The value that it has if none is given.
        help: The line that `evocom list` shows.
        minimum, maximum: The bounds of a number.
        choices: The values that a name may have.

    Returns:
        A keyword-only field of a dataclass.

    >>> @dataclass(frozen=True)
    ... class Restarting(Genetic):
    ...     restarts: int = parameter(3, "The number of restarts.", minimum=1)
    >>> Restarting(restarts="5").restarts
    5
    """
    metadata = {"help": help, "minimum": minimum, "maximum": maximum, "choices": choices}
    return field(default=default, metadata=metadata, kw_only=True)


def probability(default: float | None, help: str) -> Any:
    """Declare a parameter that lies between 0 and 1."""
    return parameter(default, help, minimum=0, maximum=1)


def option(default: Any, help: str, flag: Flag | None = None, *, aliases: tuple[str, ...] = (), **limits: Any) -> Any:
    """Declare a parameter that also has a flag of its own: the field `min_size` gives `--min-size`.

    `limits` are the `minimum`, `maximum` and `choices` of `parameter`.
    """
    metadata = {**parameter(default, help, **limits).metadata, "flag": flag or Flag(), "aliases": aliases}
    return field(default=default, metadata=metadata, kw_only=True)


@dataclass(frozen=True, eq=False)
class Parameters:
    """The base of frozen dataclasses whose declared fields are validated, and parsed if they arrive as text."""

    def __post_init__(self) -> None:
        for name, declaration in declared(type(self)).items():
            object.__setattr__(self, name, declaration.validate(getattr(self, name)))

    def parameters(self) -> dict[str, Any]:
        """Return the declared values. A function is represented by its name."""
        return as_plain_data({name: getattr(self, name) for name in declared(type(self))})


@dataclass(frozen=True, eq=False)
class OptionGroup(Parameters):
    """Options that belong together. `--help` and the reference page show them under `title`."""

    title: ClassVar[str]


def declared(cls: type) -> Mapping[str, Declaration]:
    """Return the declarations of a class's parameters, by name."""
    if cls not in _DECLARATIONS:
        _DECLARATIONS[cls] = _read_declarations(cls)
    return _DECLARATIONS[cls]


def _read_declarations(cls: type) -> dict[str, Declaration]:
    declared_fields = [entry for entry in fields(cls) if {"help", "choices"} <= entry.metadata.keys()]
    hints = get_type_hints(cls) if declared_fields else {}
    return {
        entry.name: Declaration(entry.name, _alternatives(hints[entry.name]), entry.default, **entry.metadata)
        for entry in declared_fields
    }


def as_plain_data(values: Mapping[str, Any]) -> dict[str, Any]:
    """Replace each function among the values by its name, so that they can be stored."""
    return {name: name_of(value) if callable(value) else value for name, value in values.items()}


def name_of(function: Any) -> str:
    """Return the name under which a function was defined, looking through `functools.partial`."""
    while hasattr(function, "func"):
        function = function.func
    return str(getattr(function, "__name__", type(function).__name__))


def _alternatives(hint: Any) -> tuple[Any, ...]:
    return get_args(hint) if get_origin(hint) in (Union, UnionType) else (hint,)


def _convert_to(wanted: type, value: Any) -> Any:
    """Return the value in the wanted type, or None if that would change its meaning."""
    if wanted is str:
        return value if isinstance(value, str) else None
    if wanted is bool:
        return _BOOLEAN_WORDS.get(str(value).lower())
    return _convert_to_number(wanted, value)


def _convert_to_number(wanted: type, value: Any) -> Any:
    if isinstance(value, bool) or not isinstance(value, str | Real):
        return None
    if wanted is int and (isinstance(value, Integral) or str(value).isdecimal()):
        return int(str(value))  # Going through a float would round a large integer.
    try:
        number = float(value)
    except ValueError:
        return None
    is_exact = math.isfinite(number) and wanted(number) == number
    return wanted(number) if is_exact else None
