"""Putting diagrams and text on pages."""
