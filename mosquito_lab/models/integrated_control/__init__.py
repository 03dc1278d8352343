"""Several tools together, and the best mix for a budget."""

from .model import IntegratedControl
from .planner import ControlPlanner
from .seasons import RAIN_PROFILES

__all__ = ["RAIN_PROFILES", "ControlPlanner", "IntegratedControl"]
