"""Adjacency and biadjacency matrices that are written as tables, with or without labels.

`grid` locates the entries and their labels, `detection` decides whether the table is a matrix at all, and `reader`
reads it. `labels` decides whether its rows and its columns are the same nodes.
"""
