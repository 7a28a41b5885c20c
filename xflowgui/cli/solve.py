"""`xflow solve`."""

from argparse import Namespace
from dataclasses import asdict, replace

from solver.errors import Interrupted, Poll
from solver.formats import plan_table
from solver.model.numbers import pretty
from solver.problems import Network, Problem, Roster
from solver.roster.model import cell_id
from solver.search.result import Objective, Result, Solution, Stats
from solver.search.smallest import smallest
from solver.tasks.solve import solve
from xflowgui.cli import rosters
from xflowgui.cli.console import progress
from xflowgui.cli.opening import open_problem
from xflowgui.cli.output import (
    Exit,
    check_output,
    ctrl_c_cancels,
    print_explanation,
    print_json,
    print_table,
    tell,
    warn,
)


def run(args: Namespace) -> Exit:
    problem = open_problem(args)
    if args.output:
        check_output(args.output, plan_table.FORMATS)
    with ctrl_c_cancels() as poll:
        result = solve(
            problem,
            search=args.search,
            model=args.model,
            best=args.best,
            improve=args.improve,
            all_solutions=args.all,
            minimal=args.minimal,
            time_limit=args.time_limit,
            seed=args.seed,
            trace=args.trace,
            poll=poll,
            progress=_show_progress,
        )
        if args.smallest and result.explanations:
            _shorten(problem, result, args, poll)
    if result.note:
        tell(result.note)
    if args.json:
        print_json(
            {
                "status": result.status,
                "complete": result.complete,
                "solutions": result.solutions,
                "explanations": [why.to_data() for why in result.explanations],
                "stats": asdict(result.stats),
            }
            | ({"objective": asdict(result.objective)} if result.objective else {})
            | result.details
        )
    else:
        _print(problem, result)
    if args.output and not result.solutions:
        tell(f"{args.output} was not written, as there is no solution")
    elif args.output and isinstance(problem, Roster):
        rosters.write_solution(problem, result.solutions[0], args.output)
    elif args.output and isinstance(problem, Network):
        warn(plan_table.write(problem, result.solutions[0], args.output))
    return Exit.of(result.status)


def _shorten(problem: Problem, result: Result, args: Namespace, poll: Poll) -> None:
    progress.doing, why = "looking for the fewest premises", result.explanations[0]
    left = args.time_limit and max(0.0, args.time_limit - result.stats.seconds)
    try:
        result.explanations = [smallest(problem, why, poll, left, args.model)]
    except Interrupted:
        result.explanations = [replace(why, smallest=False)]


def _counts(stats: Stats) -> str:
    return f"choices {stats.decisions:,}, conflicts {stats.conflicts:,}, {stats.seconds:.2f} s"


def _show_progress(stats: Stats) -> None:
    progress.doing = f"searching: choices {stats.decisions:,}, conflicts {stats.conflicts:,}"


def _print(problem: Problem, result: Result) -> None:
    for why in result.explanations:
        print_explanation(why, problem)
    for place, solution in enumerate(result.solutions, 1):
        print(f"Solution {place}:")
        print_table(_rows(problem, solution))
        print()
    if isinstance(problem, Roster):
        rosters.print_remarks(problem, result)
    count = len(result.solutions)
    found = f"{count:,} solution{'s' * (count != 1)}{'' if result.complete else ' so far'}"
    outcome = {"solved": found, "conflict": "No solution", "unknown": "Undecided"}[result.status]
    if result.objective:
        outcome = _standing(result.objective)
    if prover := result.details.get("proven_by"):
        outcome += f", as {prover} proves"
    print(f"{outcome} ({_counts(result.stats)}).")


def _standing(objective: Objective) -> str:
    what, best, beyond = (
        ("cost", "least", "less") if objective.of == "cost" else ("flow", "greatest", "more")
    )
    if objective.optimal:
        return f"The {best} {what} is {pretty(objective.value)}"
    limit = "" if not objective.bound else f", and none has {beyond} than {pretty(objective.bound)}"
    return f"This plan has a {what} of {pretty(objective.value)}{limit}"


def _rows(problem: Problem, solution: Solution) -> list[list[str]]:
    if not isinstance(problem, Roster):
        return [[name, pretty(number)] for name, number in solution.items()]

    def taken(team: str, period: int) -> str:
        return ", ".join(o.id for o in problem.options if solution[cell_id(team, period, o.id)])

    periods = range(1, problem.periods + 1)
    day = problem.calendar.label
    rows = [[day(period), *(taken(team, period) for team in problem.teams)] for period in periods]
    return [[problem.period_name, *problem.teams], *rows]
