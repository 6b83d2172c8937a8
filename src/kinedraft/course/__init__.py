"""Exams, handouts and feedback."""
