"""Individuals: their genomes, copies, feasibility and dominance."""
