"""Scanned scripts: from a pile of pages to each student's marked drawings."""
