"""One module for each method, with `section(context, outcome) -> Section`."""
