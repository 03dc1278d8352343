"""How soon a class, and one learner, can work. Run ``python -m benchmarks.classroom --help``."""
