"""Turn a path into bytes and text: decompression, archives, text encodings, and the errors of reading."""
