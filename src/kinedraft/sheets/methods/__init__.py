"""One module for each method, with `section(desk) -> Section`."""
