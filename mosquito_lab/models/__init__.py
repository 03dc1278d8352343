"""One declared model per module."""
