"""Learn vector-control modelling."""
