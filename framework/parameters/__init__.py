"""Declared parameters, and the registries and plugins that give parts their names."""
