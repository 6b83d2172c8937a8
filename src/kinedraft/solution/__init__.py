"""Runs both roads and compares them."""
