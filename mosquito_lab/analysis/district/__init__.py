"""One district's plans for vector control, compared with its own evidence. The method is in ``docs/district.md``."""
