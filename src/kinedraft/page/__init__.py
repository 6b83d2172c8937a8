"""Lines, arcs and measured text in paper millimetres."""
