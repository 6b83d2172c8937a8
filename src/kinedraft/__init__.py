"""Drafted and checked kinematics of planar mechanisms."""

__version__ = "0.1.0"
