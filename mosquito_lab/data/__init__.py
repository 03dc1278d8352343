"""The one table reader, the column schemas and small example tables."""
