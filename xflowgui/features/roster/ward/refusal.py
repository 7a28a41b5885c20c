"""Why no roster fits a ward, and the search for what to change."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from solver.errors import Interrupted
from solver.explanation import Explanation, Line
from solver.roster.model import Roster
from solver.search.minimise import minimised
from xflowgui.document.jobs import Job, Jobs

if TYPE_CHECKING:
    from solver.tasks.roster.loosening import Loosening, Loosenings
    from solver.tasks.roster.result import RosterResult

REPAIRS = "ward repairs"
"""The job's key."""
_MINIMISING_SECONDS = 3.0
_BRIEF_SECONDS = 6.0


@dataclass
class Refusal:
    """Why no roster fits, and what to change."""

    why: Explanation
    is_final: bool = True
    """False for the session's own conflict, while a plainer reason is being looked for."""
    limits: tuple[Line, ...] = ()
    """The rules behind a shortage, each told once for everyone whom it holds back."""
    repairs: "list[Loosening]" = field(default_factory=list)
    status: str = ""
    can_retry: bool = False


def find_repairs(
    jobs: Jobs,
    refusal: Refusal,
    roster: Roster,
    seconds: float | None,
    told: Callable[[], None],
    brief: bool = False,
) -> None:
    """`told` is called whenever `refusal` has news. A brief search that finds none goes on."""
    limit = seconds or (_BRIEF_SECONDS if brief else None)

    def work(job: Job) -> "Loosenings":
        from solver.tasks.roster.loosening import loosenings

        return loosenings(roster, time_limit=limit, poll=job.poll)

    def tell(status: str, can_retry: bool = False) -> None:
        refusal.status, refusal.can_retry = status, can_retry
        told()

    def done(found: "Loosenings") -> None:
        refusal.repairs = found.repairs
        if found.status == "conflict":
            tell("No loosening is enough while the locked cells stay. Unlock some of them.")
        elif found.repairs and found.is_cut_short:
            tell("The time limit cut the search short, so a smaller repair may exist.")
        elif found.repairs:
            tell("")
        elif brief:
            find_repairs(jobs, refusal, roster, seconds, told)
        else:
            tell("No repair was found in the time allowed.", can_retry=True)

    jobs.start(
        REPAIRS,
        "Looking for repairs",
        work,
        done,
        lambda error: tell(str(error)),
        lambda: tell("", can_retry=True),
    )
    tell("Looking for repairs…")


def limits_behind(roster: Roster, result: "RosterResult") -> tuple[Line, ...]:
    from solver.tasks.roster.premises import Premises

    if result.shortage is None or result.explanation is None:
        return ()
    cover = {need.premise for need in result.shortage.needs}
    lines = Premises(roster).lines(p for p in result.explanation.premises if p not in cover)
    # Only the first few show, and a rule for many says more than one person's leave.
    return tuple(sorted(lines, key=lambda line: -len(roster.bindings.keys() & line.premises)))


def shortened(roster: Roster, result: "RosterResult", job: Job) -> "RosterResult":
    why = result.explanation
    if why is None or why.minimal or result.shortage or result.proven_by == "CP-SAT":
        return result
    with suppress(Interrupted):
        why = minimised(roster, why, job.poll, _MINIMISING_SECONDS)
    return replace(result, explanation=why)
