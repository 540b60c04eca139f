"""Evaluate finished partitions: their measures, agreement, confidence, levels, overlap and profiles."""
