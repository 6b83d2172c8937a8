"""From a solution to pages: layout, symbols, labels and wording."""
