"""Tables: from text to cells, from cells to the roles of columns, and from those to edges or memberships."""
