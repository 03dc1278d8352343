"""Fits and estimates from field data."""
