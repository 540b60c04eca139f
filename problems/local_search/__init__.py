"""Searches that go uphill on a score: moves, Leiden, and the tightness decoder."""
