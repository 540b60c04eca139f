"""Writing clusters to the columns of an AnnData's `obs`, in the form that scanpy gives them."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from .algorithms import Result
from .framework.errors import InputError, unknown, warn
from .problems import Solution


class Restriction(NamedTuple):
    """The cells that `restrict_to` selects.

    Attributes:
        column: The name of the column of `obs`.
        original: That column as it was before the run, with its categories as text.
        categories: The categories whose cells are clustered, as text.
        selected: For each cell, whether it is in one of those.
    """

    column: str
    original: Any
    categories: list[str]
    selected: np.ndarray

    @classmethod
    def parse(cls, adata: Any, restrict_to: Any) -> "Restriction":
        """Check `restrict_to`. A category that is a number can be given as the number or as its text."""
        usage = f"restrict_to takes a column of obs and a list of its categories, not {restrict_to!r}."
        try:
            column, wanted = restrict_to
            values = adata.obs[column].astype("category")
            wanted = [] if isinstance(wanted, str) else list(wanted)
        except KeyError as error:
            raise unknown("column of obs called", str(column), map(str, adata.obs.columns)) from error
        except (TypeError, ValueError) as error:
            raise InputError(usage) from error
        text_of = {category: str(category) for category in values.cat.categories}
        text_of |= {text: text for text in text_of.values()}
        if not wanted:
            raise InputError(usage)
        if missing := [category for category in wanted if category not in text_of]:
            raise unknown(f"category of obs[{column!r}] called", str(missing[0]), set(text_of.values()))

        original = values.cat.rename_categories(text_of)
        categories = [text_of[category] for category in wanted]
        selected = np.asarray(original.isin(categories))
        if not selected.any():
            raise InputError(f"restrict_to selects no cell: none has {' or '.join(categories)} in obs[{column!r}].")
        return cls(column, original, categories, selected)


def write_columns(adata: Any, key: str, result: Result, restriction: Restriction | None) -> list[str]:
    """Write the clusters and their levels to `obs`, and return the names of the columns that then hold the levels.

    The levels of an earlier run with the same key are replaced, unless this run only divides clusters of that run.
    """
    earlier_levels = _earlier_levels(adata, key)
    if earlier_levels and restriction is not None and restriction.column in (key, *earlier_levels):
        if result.levels:
            warn(
                f"The levels of {key!r} were kept, so the levels within the selected cells were not written. "
                "To get those too, give another key_added.",
                "levels-not-written",
            )
        _write_column(adata, key, result.best, restriction)
        return earlier_levels

    levels = {f"{key}_level_{number}": level for number, level in enumerate(result.levels, 1)}
    if earlier_levels:
        adata.obs = adata.obs.drop(columns=earlier_levels)
    for column, solution in ({key: result.best} | levels).items():
        _write_column(adata, column, solution, restriction)
    return list(levels)


def write_stability(adata: Any, key: str, result: Result, restriction: Restriction | None) -> str | None:
    """Give each cell the stability of its cluster, and return the name of that column if `obs` then has it.

    The figures of an earlier run with the same key are kept only for the cells that keep their cluster. A cell without
    a figure gets NaN.
    """
    column = f"{key}_stability"
    metadata = adata.uns.get(key)
    has_earlier = isinstance(metadata, Mapping) and metadata.get("stability") == column and column in adata.obs
    keeps_earlier = has_earlier and restriction is not None and restriction.column == key
    if result.stability is None and not keeps_earlier:
        if has_earlier:
            adata.obs = adata.obs.drop(columns=column)
        return None
    values = np.array(adata.obs[column], float) if keeps_earlier else np.full(adata.n_obs, np.nan)
    clustered = slice(None) if restriction is None else restriction.selected
    values[clustered] = np.nan if result.stability is None else result.stability[result.best.labels]
    adata.obs[column] = values
    return column


def _earlier_levels(adata: Any, key: str) -> list[str]:
    """Return the columns of levels that an earlier run wrote. The entry in `uns` could also be the user's own."""
    metadata = adata.uns.get(key)
    listed = metadata.get("levels", ()) if isinstance(metadata, Mapping) else ()
    return [str(name) for name in listed if str(name).startswith(f"{key}_level_") and name in adata.obs]


def _write_column(adata: Any, column: str, solution: Solution, restriction: Restriction | None) -> None:
    adata.obs[column] = _categorical(solution, restriction)
    adata.uns.pop(f"{column}_colors", None)


def _categorical(solution: Solution, restriction: Restriction | None) -> Any:
    """Return a column of `obs`. With a restriction, the other cells keep their category, as they do in scanpy."""
    from pandas import Categorical

    labels = solution.labels
    names = [str(name) for name in solution.named(np.arange(labels.max() + 1))]
    if restriction is None:
        return Categorical.from_codes(labels, names)
    names = [f"{'-'.join(restriction.categories)},{name}" for name in names]
    values = np.array(restriction.original, object)
    values[restriction.selected] = np.array(names, object)[labels]
    categories: list[str] = []
    for category in restriction.original.cat.categories:
        if category == restriction.categories[0]:
            categories += names
        elif category not in restriction.categories:
            categories.append(category)
    return Categorical(values, categories)
