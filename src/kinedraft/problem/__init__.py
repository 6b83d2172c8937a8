"""From a problem file to a mechanism."""
