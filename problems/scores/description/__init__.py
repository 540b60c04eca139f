"""Description length: how many bits a partition saves in encoding the network, compared with one community.

The code is that of a degree-corrected planted partition model. It encodes, in this order:

1. the partition (`length`);
2. the number of edges inside each community (`edges`);
3. which pairing of the nodes' stubs the network is, among those with these numbers (`edges`);
4. the sign and the approximate weight of each edge, by one distribution inside communities and another between them
   (`weights`).

The degrees cost the same under every partition, so they cancel. All costs are in nats until the final result.
"""

from .length import Description

__all__ = ["Description"]
