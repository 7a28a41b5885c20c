"""Everything that can be undone. Commands are plain objects that hold model data only."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import takewhile
from typing import NamedTuple, Protocol

from solver import collector
from solver.errors import InputError
from solver.model.common import Decision, Scenario
from solver.model.linear import LinearRule
from solver.model.names import is_bound, priced_variable, split_bound
from solver.model.numbers import Limit, Number
from solver.problems import Problem
from solver.roster.model import Entries
from solver.session import Session
from solver.state import Premise
from xflowgui.geometry.graph import Graph, Positions

HEAVY = 3000
"""To copy or solve afresh a network with more variables would stall the window."""
_HUGE_RULE = 5000
"""Terms."""


@dataclass
class Contents:
    """What commands work on."""

    session: Session
    problem: Problem
    """The structure. Its bounds are as they were when the session was made."""
    positions: Positions
    moved: set[str] = field(default_factory=set)
    """Nodes that moved since the views were last told."""
    graph: Graph | None = None
    """Of `problem`, where a worker has made it ready."""
    filled: Entries = frozenset()
    """A roster's saved solution. The session never sees it, so that it is quick to change."""
    scenarios: tuple[Scenario, ...] = ()
    """These count, and not the problem's own. They stay when the problem is replaced."""


class Shelved(NamedTuple):
    """What a network's `Contents` are made from."""

    problem: Callable[[], Problem]
    positions: Positions


def is_heavy(session: Session) -> bool:
    return session.planner is not None and len(session.variables) > HEAVY


class Command(Protocol):
    """`apply` may raise `InputError`, and must then have changed nothing."""

    @property
    def text(self) -> str: ...

    def apply(self, contents: Contents) -> None: ...

    def revert(self, contents: Contents) -> None: ...


@dataclass
class Drag:
    """The steps of one drag: redo applies the last, undo reverts the first."""

    first: Command
    last: Command
    incremental: bool
    """False if the solver had to start afresh, as after a change of structure."""

    @property
    def text(self) -> str:
        return self.last.text

    def apply(self, contents: Contents) -> None:
        self.last.apply(contents)

    def revert(self, contents: Contents) -> None:
        self.first.revert(contents)


@dataclass
class InTurn:
    """Several commands, none of which can be refused, as one undo step."""

    commands: Sequence[Command]
    text: str

    def apply(self, contents: Contents) -> None:
        for command in self.commands:
            command.apply(contents)

    def revert(self, contents: Contents) -> None:
        for command in reversed(self.commands):
            command.revert(contents)


@dataclass
class Restate:
    """Gives bounds, decisions, unit costs or the limits of a network's rules new numbers."""

    numbers: Mapping[str, Limit]
    text: str = "change a bound"
    _before: list[Premise] = field(default_factory=list)
    _others: dict[str, Number] = field(default_factory=dict)
    """The earlier numbers of what is no premise."""

    def apply(self, contents: Contents) -> None:
        session = contents.session
        known = {name: _number_of(session, name) for name in self.numbers}
        self._before = [session.premise(name) for name, old in known.items() if old is None]
        self._others = {name: old for name, old in known.items() if old is not None}
        try:
            session.apply(dict(self.numbers))
        except InputError:
            if len(self.numbers) > 1:  # those before the refused one have been set
                self.revert(contents)
            raise

    def revert(self, contents: Contents) -> None:
        with contents.session.batch():
            contents.session.apply(self._others)
            for premise in self._before:
                if premise.value is not None:
                    contents.session.set_bound(premise.id, premise.value)
                if premise.retracted:
                    contents.session.retract(premise.id)
                else:
                    contents.session.restore(premise.id)


def _number_of(session: Session, name: str) -> Number | None:
    """A unit cost, or a rule's limit; None for a premise."""
    if (priced := priced_variable(name)) is not None:
        return session.unit_cost(priced)
    if is_bound(name):
        owner, side = split_bound(name)
        if owner not in session.encoding.index and (rule := session.encoding.linear_rule(owner)):
            return rule.upper if side == "upper" else rule.lower
    return None


@dataclass
class Switch:
    """Retracts premises that are in force, or restores retracted ones."""

    premises: tuple[str, ...]
    on: bool

    @property
    def text(self) -> str:
        return "restore" if self.on else "retract"

    def apply(self, contents: Contents) -> None:
        self._set(contents.session, self.on)

    def revert(self, contents: Contents) -> None:
        self._set(contents.session, not self.on)

    def _set(self, session: Session, on: bool) -> None:
        with session.batch():
            for premise in self.premises:
                (session.restore if on else session.retract)(premise)


@dataclass
class Decide:
    target: str
    """A bound, or a bare variable for "exactly"."""
    number: Number
    text: str = "decide"
    id: str = ""
    _undone: Decision | None = None

    def apply(self, contents: Contents) -> None:
        if self._undone is None:
            self.id = contents.session.decide(self.target, self.number)
        else:
            contents.session.add_decision(self._undone)

    def revert(self, contents: Contents) -> None:
        self._undone = contents.session.forget(self.id)


@dataclass
class Forget:
    """Removes a decision altogether."""

    id: str
    text: str = "remove a decision"
    _removed: tuple[Decision, bool] | None = None

    def apply(self, contents: Contents) -> None:
        retracted = contents.session.premise(self.id).retracted
        self._removed = contents.session.forget(self.id), retracted

    def revert(self, contents: Contents) -> None:
        assert self._removed is not None
        decision, retracted = self._removed
        with contents.session.batch():
            contents.session.add_decision(decision)
            if retracted:
                contents.session.retract(self.id)


class Rules(NamedTuple):
    """A network's rules, in their order."""

    rules: tuple[LinearRule, ...]
    retracted: frozenset[str]
    """Premise ids."""


@dataclass
class ChangeRules:
    """Adds, edits or removes rules. The order is kept, since it steers a search."""

    before: Rules
    after: Rules
    text: str

    def apply(self, contents: Contents) -> None:
        self._change(contents.session, self.before, self.after)

    def revert(self, contents: Contents) -> None:
        self._change(contents.session, self.after, self.before)

    @staticmethod
    def _change(session: Session, old: Rules, new: Rules) -> None:
        # A session adds at the end, so only the rules before the first new one can stay put.
        known = {rule.id: rule for rule in old.rules}
        staying = {rule.id for rule in takewhile(lambda rule: rule.id in known, new.rules)}
        switched = old.retracted ^ new.retracted
        with session.batch():
            for name in known:
                if name not in staying:
                    session.remove_rule(name)
            for rule in new.rules:
                premise = rule.premise
                if rule.id not in staying or rule != known[rule.id] or premise in switched:
                    session.set_rule(rule)
                    if premise in new.retracted:
                        session.retract(premise)


@dataclass
class MoveNodes:
    positions: Positions
    text: str = "move"
    _before: Positions = field(default_factory=dict)

    def apply(self, contents: Contents) -> None:
        if not self.positions.keys() <= contents.positions.keys():
            raise InputError("Could not move: an earlier edit has taken that node away.")
        old, moves_all = contents.positions, len(self.positions) == len(contents.positions)
        self._before = dict(old) if moves_all else {node: old[node] for node in self.positions}
        contents.positions.update(self.positions)
        contents.moved.update(self.positions)

    def revert(self, contents: Contents) -> None:
        contents.positions.update(self._before)
        contents.moved.update(self._before)


@dataclass
class Fill:
    """Gives a roster another saved solution."""

    entries: Entries
    text: str
    _before: Entries = frozenset()

    def apply(self, contents: Contents) -> None:
        self._before, contents.filled = contents.filled, self.entries

    def revert(self, contents: Contents) -> None:
        contents.filled = self._before


@dataclass
class SetScenarios:
    other: tuple[Scenario, ...]
    text: str

    def apply(self, contents: Contents) -> None:
        contents.scenarios, self.other = self.other, contents.scenarios

    revert = apply


@dataclass
class Replace:
    """Puts a structurally edited problem in the open one's place; see `Document.replace`."""

    other: Contents | Shelved
    text: str

    def apply(self, contents: Contents) -> None:
        assert isinstance(self.other, Contents)
        contents.__dict__, self.other.__dict__ = self.other.__dict__, contents.__dict__
        contents.scenarios = self.other.scenarios

    revert = apply

    def shelve(self) -> None:
        """Let go of a heavy session. `other` must be made again before the next step."""
        if isinstance(other := self.other, Contents) and is_heavy(other.session):
            self.other = Shelved(other.session.problem_later(), other.positions)
            collector.let_go(other.session, other.graph, other.problem)


def starts_afresh(command: Command, session: Session) -> bool:
    """Whether it brings the first cost or a finer number, or takes the last cost away.

    Posting a rule over much of a heavy network takes as long, so that counts too.
    """
    match command:
        case Restate(numbers):
            owners = (split_bound(name)[0] for name in numbers if is_bound(name))
            return session.starts_afresh(numbers) or _names_a_huge_rule(owners, session)
        case Switch(premises):
            return _names_a_huge_rule(premises, session)
        case Decide(target, number):
            return session.starts_afresh({target: number})
        case ChangeRules(before, after):
            if any(len(rule.terms) > _HUGE_RULE for rule in (*before.rules, *after.rules)):
                return True
            sides = ((rule.premise, s) for rule in after.rules for s in (rule.lower, rule.upper))
            return any(session.starts_afresh({name: side or 0}) for name, side in sides)
        case InTurn(commands):
            return any(starts_afresh(each, session) for each in commands)
    return False


def _names_a_huge_rule(premises: Iterable[str], session: Session) -> bool:
    rules = filter(None, map(session.encoding.linear_rule, premises))
    return any(len(rule.terms) > _HUGE_RULE for rule in rules)


def first_gone(command: Command, session: Session) -> str | None:
    """A variable whose bound or cost the command would restate, and that the session lacks."""
    table = session.encoding
    for name in command.numbers if isinstance(command, Restate) else ():
        owner = split_bound(name)[0] if is_bound(name) else priced_variable(name)
        if owner is not None and owner not in table.index and not table.linear_rule(owner):
            return owner
    return None


def retraction(requests: Iterable[Premise]) -> Command:
    """Withdraws requests. One from the file stays listed, so that it can be restored."""
    kinds = {request.id: request.kind for request in requests}
    return InTurn(
        [Forget(p) if kind == "decision" else Switch((p,), on=False) for p, kind in kinds.items()],
        "retract a request",
    )
