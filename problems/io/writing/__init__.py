"""Writing communities and networks. The functions return the text of a file, and the caller saves it."""
