"""Compiled kernels: small, flat functions of arrays. They check no index, so callers validate."""
