"""Scores: the functions that measure how good a partition is.

`score.Score` is the interface for those that local search can maximise. `description` and `similarity` only measure.
"""
