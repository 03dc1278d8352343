"""Speed, as ratios measured in one run. Run each from the project root: ``python -m benchmarks.NAME``."""
