"""The on-line scheme of the paper's Section 3 and Figure 1, with any algorithm as its WRM step."""

from wrm.online.scheme import Admission, Scheme, StepError
from wrm.problems.sequences.case import EventSequence
from wrm.problems.sequences.events import Arrival, Departure

__all__ = ["Admission", "Arrival", "Departure", "EventSequence", "Scheme", "StepError"]
