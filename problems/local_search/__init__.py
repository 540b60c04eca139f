"""Local search algorithms that maximise a `Score`: node moves, Leiden, simulated annealing and constraint repair.

Throughout this package, *effort* is an amount of work, counted in edge visits. Unlike a time in seconds, it is the
same on every machine, so a seed always gives the same result.
"""
