"""Sorting flat keywords by the classes that declare them."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ..errors import InputError, unknown
from .declaration import declared


def validate_keywords(keywords: Mapping[str, Any], owners: Sequence[type], kind: str) -> dict[str, Any]:
    """Return the keywords under their declared names, or refuse one that none of the `owners` declares.

    A keyword that is None where None is not one of its values counts as not given. `kind` completes the error message
    "There is no ... 'name'."
    """
    declarations = [declaration for owner in owners for declaration in declared(owner).values()]
    by_keyword = {alias: declaration for declaration in declarations for alias in declaration.aliases}
    by_keyword |= {declaration.name: declaration for declaration in declarations}
    validated: dict[str, Any] = {}
    for keyword, value in keywords.items():
        if keyword not in by_keyword:
            raise unknown(kind, keyword, {declaration.name for declaration in declarations})
        declaration = by_keyword[keyword]
        if declaration.name in validated:
            spellings = [other for other in keywords if by_keyword.get(other) is declaration]
            raise InputError(f"{' and '.join(spellings)} are names of the same setting. Give only one of them.")
        if value is not None or declaration.optional:
            validated[declaration.name] = value
    return validated


def keywords_for(owner: type, keywords: Mapping[str, Any]) -> dict[str, Any]:
    """Return those of the keywords that a class declares."""
    return {name: value for name, value in keywords.items() if name in declared(owner)}


def declares(owners: Iterable[type], name: str) -> bool:
    """Return whether any of the classes has a parameter of this name."""
    return any(name in declared(owner) for owner in owners)
