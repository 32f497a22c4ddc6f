"""The verdict on what came of a claim. A claim is its own judge, so no oracle is asked."""

from wrm.claiming import ClaimOutcome
from wrm.formats.answer_json import StatedAnswer
from wrm.properties.judging.judge import NOT_ASKED, SET_ASIDE, UNSETTLED, Judgement
from wrm.properties.targets.fault import Fault, Reply


def judge_claim(reply: Reply) -> Judgement:
    """A failed assertion is the fault `refuted`. Any other fault stays as the runner saw it."""
    if isinstance(reply, Fault):
        return Judgement(reply, best=NOT_ASKED)
    if not isinstance(reply, ClaimOutcome):
        # The runner answers for a claim only where the oracle gave up in the middle of it.
        assert isinstance(reply, StatedAnswer)
        return Judgement(doubt=UNSETTLED if reply.status == "unknown" else SET_ASIDE)
    if reply.set_aside:
        return Judgement(doubt=SET_ASIDE)
    if reply.failure is None:
        return Judgement(upholds_claim=True, comparisons=reply.comparisons)
    cause, message, label, sides = reply.failure
    fault = Fault("refuted", cause, message, label=label, sides=sides)
    return Judgement(fault, best=NOT_ASKED, comparisons=reply.comparisons)
