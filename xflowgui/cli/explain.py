"""`xflow explain`."""

from argparse import Namespace

from solver import Explanation
from solver.errors import InputError, Interrupted, never
from solver.explanation import CONFLICT
from solver.model.names import SIDES, VALUE, bound_id
from solver.model.numbers import pretty
from solver.search.minimise import TIME_LIMIT, Minimising, minimal_in
from solver.search.smallest import smallest
from solver.session import Session
from solver.tasks.solve import solve
from solver.time_limits import shares, within
from xflowgui.cli.console import progress
from xflowgui.cli.opening import open_problem
from xflowgui.cli.output import Exit, print_explanation, print_json, print_table, tell

LISTED = 60
"""With more variables than this, only `--json` lists their bounds."""


def run(args: Namespace) -> Exit:
    problem = open_problem(args)
    share = shares(args.time_limit)
    try:
        session = Session(problem, exact=args.exact, poll=within(args.time_limit, never))
    except Interrupted:
        tell("the time limit ended before the bounds were found")
        if args.json:
            print_json({"status": "unknown", "complete": False, "bounds": {}, "explanations": []})
        return Exit.UNDECIDED
    if args.smallest and (refutation := _refutation(session, share(2))):
        _claims(session, [name for name in args.bounds if name != CONFLICT])  # they must exist
        explanations = [smallest(session.problem, refutation, time_limit=share(1))]
    else:
        claims = _claims(session, args.bounds)
        explanations = [
            _explained(session, claim, args, share(len(claims) - done))
            for done, claim in enumerate(claims)
        ]
    is_conflict = any(why.claim == CONFLICT for why in explanations) or bool(session.conflict)
    status = "conflict" if is_conflict else "consistent"
    if args.json:
        range_of = session.stated if is_conflict else session.bounds
        bounds = {name: list(range_of(name)) for name in session.variables}
        found = [why.to_data() for why in explanations]
        complete = session.is_plain or is_conflict
        print_json(
            {"status": status, "complete": complete, "bounds": bounds, "explanations": found}
        )
    else:
        _print(session, explanations, is_conflict)
    return Exit.of(status)


def _refutation(session: Session, seconds: float | None) -> Explanation | None:
    """Premises that clash force any bound, so the fewest for a bound would often be those."""
    if session.planner is None or session.is_plain or session.conflict:
        return None
    progress.doing = "looking for a solution"
    limit = TIME_LIMIT if seconds is None else seconds
    return next(iter(solve(session.problem, best="none", time_limit=limit).explanations), None)


def _explained(session: Session, claim: str, args: Namespace, seconds: float | None) -> Explanation:
    progress.doing = f"explaining {claim}"
    if args.smallest:
        at_hand = Minimising(session, claim, hurry=True).at_hand
        return smallest(session.problem, at_hand, time_limit=seconds)
    return minimal_in(session, claim, seconds) if args.minimal else session.explain(claim)


def _claims(session: Session, named: list[str]) -> list[str]:
    """A bare variable stands for both of its bounds."""
    claims = []
    least_cost = [bound_id(session.cost_id, "lower")] if session.cost_id else []
    for name in named or [VALUE] * (VALUE in session.encoding.index) + least_cost:
        if session.encoding.is_bare(name):
            claims += [f"{name}.{side}" for side in reversed(SIDES)]
        elif name != CONFLICT:
            claims.append(session.encoding.bound_id(session.encoding.bound(name)))
        elif not session.conflict:
            raise InputError("there is no conflict to explain; `xflow solve` searches for one")
    return [CONFLICT] if session.conflict else claims


def _print(session: Session, explanations: list[Explanation], is_conflict: bool) -> None:
    for why in explanations:
        print_explanation(why, session.problem)
    if is_conflict:
        print("`xflow repair` finds the least change that ends the conflict.")
        return
    if not session.is_plain:
        print("No conflict shows without a search; `xflow solve` tells if there is a solution.")
        print("These bounds are true, but a search may find tighter ones.")
    if len(session.variables) <= LISTED:
        rows = [(name, *map(pretty, session.bounds(name))) for name in session.variables]
        print_table([("", "at least", "at most"), *rows])
