"""Strategies. They work through a toolbox, and know nothing of graphs."""
