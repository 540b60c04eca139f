"""A division as files hold it."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...cover import Cover


class Written(NamedTuple):
    cover: Cover
    main: np.ndarray  # Each node's one community, where a file has room for no more.
    names: Sequence[int | str] | None = None
    more: Mapping[str, np.ndarray] = {}  # Further columns, with a value for each node.

    def called(self, groups: np.ndarray) -> list[Any]:
        return list(groups.tolist()) if self.names is None else [self.names[each] for each in groups.tolist()]
