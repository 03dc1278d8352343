"""Lessons, their tasks and how answers are checked. Nothing here needs a widget."""
