"""My district on the page."""
