"""Checkpoints, and atomic writing of files."""
