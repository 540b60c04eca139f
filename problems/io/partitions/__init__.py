"""Given partitions and covers, from files and from Python objects."""
