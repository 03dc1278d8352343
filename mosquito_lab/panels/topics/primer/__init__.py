"""The primer on the page."""
