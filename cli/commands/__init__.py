"""The commands, a file to each."""
