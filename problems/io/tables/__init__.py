"""Read tables: delimited text, worksheets, JSON records and data frames.

A table rarely says how it is meant to be read, so most of this package consists of heuristics. They are written as
ordered lists of named rules. See `rules` for how such a list works and how to add a rule.

A network is read from a table in these steps:

1. `splitting` splits the text into rows and cells, with the help of `dialect` and `decorations`.
2. `preamble` skips the titles, and `header_rules` decides whether the first row is a header.
3. `shapes` decides whether the table is an edge list or a matrix.
4. `matrix` reads a matrix. For an edge list, `roles` decides what each column holds and `edges` reads the rows.

The rules draw on two kinds of evidence: the headings of the columns (`headings`) and their content (`profiles`).
"""
