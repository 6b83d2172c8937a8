"""Runs the constructions and the equations, and compares them."""
