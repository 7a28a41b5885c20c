"""The actions that start a replay, move through it, and save it."""

from collections.abc import Callable
from functools import partial

from solver.trace.trace import Landmark
from xflowgui.features.compare.panel import ComparePanel
from xflowgui.features.files.files import Files
from xflowgui.features.replay.panels import ReplayPanels
from xflowgui.features.replay.player import Player
from xflowgui.features.replay.traces import Traces
from xflowgui.features.solve.scratch import Scratch
from xflowgui.features.solve.solving import Solving
from xflowgui.kit.icons import icon, line_icon
from xflowgui.shell.actions import Action
from xflowgui.shell.shell import Shell

_JUMPS: tuple[tuple[Landmark, str, str], ...] = (
    ("decision", "Shift", "M6 6l6 6-6 6M13 6l6 6-6 6"),
    ("conflict", "Ctrl", "M12 4l9 16H3zM12 10v4M12 17v.2"),
    ("solution", "Ctrl+Shift", "M4 13l5 5L20 7"),
)
"""Each with the modifier for F7 and F8, and its icon."""


def install(shell: Shell) -> None:
    commands, solving, player = shell.commands, shell.service(Solving), Player(shell.document)
    traces = Traces(shell, solving, player, shell.service(Scratch))
    commands.add("Search", _replay_actions(shell, solving, player, traces))
    commands.add("Search", _step_actions(solving, player))
    commands.add(commands.menu("Search").addMenu("&Jump to"), _jump_actions(player))
    commands.add("Search", [_tree_action(ReplayPanels(shell, player))])
    commands.add("Search", _file_actions(solving, player, traces))
    shell.service(Files).openers.append(traces.open)
    shell.service(ComparePanel).chosen.connect(traces.replay_own)
    for signal in (player.moved, player.switched):
        signal.connect(commands.refresh)


def _has_run(solving: Solving) -> bool:
    return solving.request is not None and not solving.running


def _replay_actions(shell: Shell, solving: Solving, player: Player, traces: Traces) -> list[Action]:
    document = shell.document
    return [
        Action(
            "replay",
            "&Replay the last solve",
            traces.replay_solve,
            ("Ctrl+R",),
            enabled=partial(_has_run, solving),
        ),
        Action(
            "replay-edit",
            "Step through my last &edit",
            traces.replay_edit,
            ("F6",),
            "See what the solver withdrew and deduced",
            enabled=shell.when_editable(lambda: document.history.last_edit),
        ),
        Action(
            "continue",
            "&Continue from here",
            traces.continue_here,
            ("Shift+F6",),
            "Edit the problem as it is at this step, with the search's choices as your decisions",
            enabled=lambda: player.recording is not None,
        ),
        Action(
            "back-to-editing",
            "&Back to editing",
            document.show_own,
            ("Shift+Esc",),
            "Return to your problem, as you left it",
            enabled=lambda: not document.editable,
        ),
    ]


def _step_actions(solving: Solving, player: Player) -> list[Action]:
    """In a replay a step is an event; after a search for all solutions, a solution."""

    def step(count: int) -> None:
        if player.recording is not None:
            player.step(count)
        else:
            solving.show_solution(solving.place + count)

    def can(count: int) -> Callable[[], bool]:
        def test() -> bool:
            if (recording := player.recording) is not None:
                return 0 <= player.goal + count <= recording.steps
            return solving.result is not None and len(solving.result.solutions) > 1

        return test

    def replaying() -> bool:
        return player.recording is not None

    play = "Play or pause", icon("play")
    back, on = ("One step back", icon("left")), ("One step on", icon("right"))
    return [
        Action("play", "&Play or pause", player.toggle, ("Space",), *play, enabled=replaying),
        Action("step-back", "Step bac&k", partial(step, -1), ("F7",), *back, enabled=can(-1)),
        Action("step", "Step &forward", partial(step, 1), ("F8",), *on, enabled=can(1)),
    ]


def _jump_actions(player: Player) -> list[Action]:
    def jump(kind: Landmark, direction: int, modifier: str, path: str) -> Action:
        name, word, key = ("next", "Next", "F8") if direction > 0 else ("last", "Previous", "F7")
        text = f"{word} {'choice' if kind == 'decision' else kind}"
        return Action(
            f"{name}-{kind}",
            text,
            partial(player.jump, kind, direction),
            (f"{modifier}+{key}",),
            text,
            line_icon(path if direction > 0 else "M18 6l-6 6 6 6M11 6l-6 6 6 6"),
            enabled=lambda: player.landmark(kind, direction) is not None,
        )

    return [jump(kind, way, modifier, path) for kind, modifier, path in _JUMPS for way in (1, -1)]


def _tree_action(panels: ReplayPanels) -> Action:
    def has_tree() -> bool:
        return (recording := panels.player.recording) is not None and not recording.trace.edited

    go = panels.tree.setFocus
    return Action("tree", "&Go to the search tree", go, ("Ctrl+Shift+R",), enabled=has_tree)


def _file_actions(solving: Solving, player: Player, traces: Traces) -> list[Action]:
    def has_trace() -> bool:
        return player.recording is not None or _has_run(solving)

    save_tip = "A file that XFlow can open and replay later"
    tip = "The search tree, for the profiler in the MiniZinc IDE"
    return [
        Action("save-trace", "Save the &trace…", traces.save, (), save_tip, enabled=has_trace),
        Action("cp-profiler", "E&xport to CP-Profiler…", traces.export, (), tip, enabled=has_trace),
    ]
