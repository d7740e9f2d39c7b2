"""A real trial: its description, the files that hold it, its best design, and that in words."""

from tradeoff.trial._design import Design
from tradeoff.trial._messages import TrialError
from tradeoff.trial._solve import design

__all__ = ["Design", "TrialError", "design"]
