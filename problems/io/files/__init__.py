"""From a path to bytes and text: compression, archives and encodings."""
