"""Comparing algorithms: many runs with different seeds, and their statistics."""
