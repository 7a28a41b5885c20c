"""A trace as a state that the views can show."""

from copy import copy
from pathlib import Path

from solver.problems import Problem
from solver.search.minimise import HUGE
from solver.state import Plan, Premise
from solver.trace import Choice, Replay, Trace
from solver.trace.archive import Objects
from xflowgui.document.display import Display, Mode
from xflowgui.document.kinds import as_network
from xflowgui.document.lent import in_words
from xflowgui.geometry.graph import Graph, Positions


class Recording(Replay):
    """A trace that is ready to be shown. Safe to make in a worker."""

    def __init__(self, trace: Trace, path: Path, positions: Positions | None = None) -> None:
        super().__init__(trace)
        self.path = path
        self.positions = positions
        """Given only for a file from elsewhere; the document's own runs use its layout."""
        self._graph = Graph.of(net).warm_up() if (net := as_network(trace.problem)) else None
        self.file_name = ""
        """For the window's title, if the user opened it."""
        self._choices_at = -1
        self._choices: dict[str, Choice] = {}
        trace.tree.children(0)  # the tree's indexes are built on first use
        trace.tree.has_solution(0)
        self._plan: tuple[int, Plan | None] | None = None
        self.warm_up()

    @property
    def is_huge(self) -> bool:
        """Whether a step, or an answer, takes too long for the window's thread."""
        return self._graph is not None and len(self.variables) > HUGE

    def fork(self) -> "Recording":
        """At the same step, for a worker to read or move while the window reads this one."""
        other = copy(self)
        other._top, other._premises = self._top[:], copy(self._premises)
        other._objects, other._cutter = Objects(self.trace.archive), None
        return other

    def follow(self, fork: "Recording") -> None:
        """Go where a fork has gone. It is of no more use then."""
        vars(self).update(vars(fork))

    def warm_up(self) -> None:
        """Work out now what the views ask at each step."""
        self.encoding.warm_up()
        self.choices()
        self.plan()
        if (conflict := self.conflict) is not None and self.is_huge:
            in_words(conflict)

    def plan(self) -> Plan | None:
        if self._plan is None or self._plan[0] != self.step:
            self._plan = self.step, super().plan()
        return self._plan[1]

    def choices(self) -> list[Choice]:
        return list(self._choices_by_id().values())

    def premise(self, premise: str) -> Premise:
        """A long seek asks about thousands of choices, so none may cost a walk up the tree."""
        if (choice := self._choices_by_id().get(premise)) is not None:
            return choice.premise
        facts = self.trace.facts_of.get(premise)
        if facts and self.trace.is_choice(facts[0]):
            return self._choice(facts[0], stands=False)
        return super().premise(premise)

    def _choices_by_id(self) -> dict[str, Choice]:
        """Worked out once a step, since every view asks about each of hundreds of them."""
        if self._choices_at != self.step:
            self._choices = {choice.premise.id: choice for choice in super().choices()}
            self._choices_at = self.step
        return self._choices

    @property
    def problem(self) -> Problem:
        return self.trace.problem

    @property
    def at_dead_end(self) -> bool:
        return self.conflict is not None and self.trace.tree.has_choices(self.step)

    def display(self) -> Display:
        return Display(
            Mode.REPLAY,
            self,
            self.problem,
            self.caption,
            self.positions,
            self.file_name,
            self._graph,
            self.fork if self.is_huge else None,
        )

    def caption(self) -> str:
        if self.conflict is None:
            return f"Replay of {self.trace.search or 'an edit'}"
        if self.at_dead_end:
            return "⚠ Replay: a dead end"
        listed = self.previous("solution") is not None
        return f"⚠ Replay: no {'more solutions' if listed else 'solution'}"
