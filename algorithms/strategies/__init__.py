"""Search strategies. Each one works on individuals through a toolbox, and knows nothing about graphs.

The modules `breeding`, `selection` and `migration` hold the parts that several strategies share.
"""
