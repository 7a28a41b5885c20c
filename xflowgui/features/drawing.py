"""drawing."""

from xflowgui.window import Window


def install(window: Window) -> None:
    del window
