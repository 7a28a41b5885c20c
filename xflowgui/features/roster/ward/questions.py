"""Questions about a ward's roster, which a search answers in the background."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from PySide6.QtCore import QObject, Signal

from solver.errors import InputError
from solver.explanation import Wording
from solver.roster.model import Entries
from solver.roster.rules import REST
from solver.roster.rules.phrases import any_of
from xflowgui.document.commands import Fill
from xflowgui.document.jobs import Job
from xflowgui.features.roster.ward.month import Month, Spots
from xflowgui.features.roster.ward.ward import Ward

_JOB = "ward question"
_VERDICTS = {
    "granted": "The roster already grants that.",
    "forbidden": "The hard rules forbid it.",
    "possible": "No hard rule forbids it.",
    "unknown": "No roster that grants it was found in time.",
}


@dataclass
class Reply:
    question: str
    wording: Wording | None = None
    """None while it is being worked out."""
    spots: Spots = frozenset()
    entries: Entries = frozenset()
    """A roster that would grant the wish."""


class Questions(QObject):
    asked = Signal()
    """The roster is about to be read, so it must stop changing."""
    changed = Signal()

    def __init__(self, ward: Ward, seconds: Callable[[], float | None]) -> None:
        super().__init__(ward)
        self._ward, self._document, self._jobs = ward, ward.document, ward.document.jobs
        self._seconds = seconds
        self.reply: Reply | None = None

    def why_not(
        self, team: str, period: int, options: tuple[str, ...], wanted: bool = True
    ) -> None:
        seconds = self._seconds()
        limit: dict[str, Any] = {"time_limit": seconds} if seconds else {}

        def work(month: Month, job: Job) -> Reply:
            from solver.tasks.roster.wishes import why_not

            found = why_not(month.roster, team, [period], options, wanted, poll=job.poll, **limit)
            wording = replace(found.wording, headline=_VERDICTS[found.status])
            if found.status != "possible" or found.result is None:
                return Reply(question, wording, month.lights(found.premises))
            moved = frozenset(month.spot(*move[:3]) for move in found.result.moves)
            return Reply(question, wording, moved, found.result.entries)

        if month := self._ward.month:
            question = why_not_text(month, team, period, options, wanted)
            self._ask(question, work)

    def why_short(self) -> None:
        question = "Why is the cover short?"

        def work(month: Month, job: Job) -> Reply:
            from solver.tasks.roster.shortage import Opening, shortage

            if (short := shortage(month.roster, job.poll)) is None:
                because = "A roster with more cover may exist, or it may break more elsewhere."
                return Reply(question, Wording("No simple sum shows a shortage.", because))
            why = Opening(short, job.poll).explanation()
            return Reply(question, why.wording, month.lights(why.premises))

        self._ask(question, work)

    def accept(self) -> None:
        if self.reply is not None and self.reply.entries:
            self._document.do(Fill(self.reply.entries, "grant a wish"))

    def forget(self) -> None:
        self._jobs.drop(_JOB)
        self.reply = None

    def close(self) -> None:
        if self.reply is not None:
            self.forget()
            self.changed.emit()

    def _ask(self, question: str, work: Callable[[Month, Job], Reply]) -> None:
        self.asked.emit()
        assert self._ward.month is not None
        month = Month(self._ward.month.roster)  # the worker's own, since a month fills caches

        def done(reply: Reply) -> None:
            self.reply = reply
            self.changed.emit()

        def failed(error: InputError) -> None:
            done(Reply(question, Wording(str(error))))

        self._jobs.start(_JOB, "Answering", lambda job: work(month, job), done, failed, self.close)
        done(Reply(question))


def why_not_text(
    month: Month, team: str, period: int, options: tuple[str, ...], wanted: bool
) -> str:
    day, what = month.day(period), any_of(options)
    if not wanted:
        return f"Why did {team} get {what} {month.words.preposition} {day}?"
    if all(
        name == REST or (name in month.options and month.options[name].kind == "off")
        for name in options
    ):
        return f"Why did {team} not get {day} off?"
    return f"Why did {team} not get {what} {month.words.preposition} {day}?"
