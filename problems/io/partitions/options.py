"""The options through which a user gives communities."""

from dataclasses import dataclass
from typing import Any

from ....framework.parameters.declaration import Flag, OptionGroup, option


@dataclass(frozen=True, eq=False)
class GivenPartitions(OptionGroup):
    """Communities that the user supplies. Each is a file or a node attribute, or in Python any form of `score`."""

    title = "Communities that you already have"

    truth: Any = option(
        None,
        "Known communities to compare the result with: a file or a node attribute. The search never sees them.",
        Flag("FILE"),
    )
    initial: Any = option(None, "Communities to start the search from. The result is never worse.", Flag("FILE"))
    fixed: Any = option(
        None,
        "The communities of some nodes. Listed nodes stay together or apart as given. All other nodes are free.",
        Flag("FILE"),
    )
    numbered_as: Any = option(
        None, "An earlier result. Each community takes the name of its best match there.", Flag("FILE")
    )
    column: Any = option(
        None, "The column that holds the communities in such a file, by name or by number from 1.", Flag("COLUMN")
    )
