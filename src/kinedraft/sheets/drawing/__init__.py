"""Figures: lines at a scale, and labels that keep clear of them."""
