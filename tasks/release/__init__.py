"""The release stage: private synthetic tails as rows, the holdout split and the export."""

from tasks.release.draw import Drawn, draw_releases
from tasks.release.holdout import held_out

__all__ = ["Drawn", "draw_releases", "held_out"]
