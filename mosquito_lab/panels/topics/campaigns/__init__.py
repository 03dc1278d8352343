"""What the campaigns lesson shows."""
