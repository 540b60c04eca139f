"""Kernels: the functions of arrays that numba compiles.

Kernels do not check their indices, so the caller must validate what it passes in.

Many kernels share the following arguments. In the shapes, n is the number of nodes.

    indptr, indices, weights
        The graph in compressed sparse row (CSR) form, as in `network.Adjacency`. The edges of a node are at the
        positions `indptr[node]` to `indptr[node + 1]`. Each edge is stored in the rows of both its ends, and there are
        no self-loops. In the code, `edge` is such a position.
    labels : int32, shape (n,)
        The community of each node. Labels lie in [0, n), so an array with one item per community also has length n.
    sizes : int32, shape (n,)
        The number of nodes that have each label.
    sums : `sums.Sums`
        The per-community sums of the score that is maximised. They must match `labels`.
    far_communities : uint32
        Communities that a node tries to join even if it has no neighbour there. For most scores this is empty.
    weight_to : float64, shape (n,)
        Work space for the weight between one node and each community. It is all zero before and after a call.
    neighbour_labels : uint32, shape (n,)
        Work space for the label of each neighbour of one node.
    state : uint64, shape (1,)
        The state of the random number generator in `draws`. It is advanced in place.

Three habits in these files exist for speed:

- Integers are cast with `np.int64` before a call. numba compiles a function once for each combination of argument
  types, and it counts a literal as a type of its own.
- Indices are cast to an unsigned type in the innermost loops. numba tests every signed index for a negative value.
- A condition that the processor cannot predict is written as arithmetic, such as `total += weight * (a == b)`.
"""
