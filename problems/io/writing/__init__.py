"""The text of the files that hold communities or a generated network."""
