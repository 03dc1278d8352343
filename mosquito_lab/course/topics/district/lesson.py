"""The page has one panel, and no tasks."""

from ....core.model import Settings
from ...outline import Outline, Stage


def build() -> Outline:
    return Outline([Stage("my-district", Settings())])
