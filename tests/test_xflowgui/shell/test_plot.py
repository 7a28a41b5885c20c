import threading
from functools import partial

import pytest
from PySide6.QtCore import QPointF

from solver.errors import Interrupted, never
from solver.time_limits import within
from tests.support.gui import on_chart
from xflowgui.document.jobs import Jobs
from xflowgui.kit.charts import add_axes
from xflowgui.shell.plot import Plot


@pytest.fixture
def jobs(qapp):
    yield (result := Jobs())
    result.close()


@pytest.fixture
def plot(jobs, qtbot):
    qtbot.addWidget(result := Plot(jobs))
    result.resize(400, 200)
    result.show()
    return result


def up_to(most, figure, sheet):
    assert threading.current_thread() is not threading.main_thread()
    add_axes(figure, sheet).set(xlim=(0, most), ylim=(0, 1))


def test_the_last_chart_and_size_win_and_cancel_leaves_them_alone(plot, jobs, qtbot):
    for most in (1, 10, 100):
        plot.show_chart(partial(up_to, most))
    plot.resize(600, 300)
    jobs.cancel()
    qtbot.waitUntil(lambda: not jobs.running, timeout=30_000)
    assert plot.figure.bbox.size.tolist() == [600, 300]
    x, y = plot.data_at(QPointF(on_chart(plot, 40, 0.5)), inside=True)
    assert (round(x), round(y, 1)) == (40, 0.5)
    assert plot.data_at(QPointF(1, 1), inside=True) is None


def test_an_outdated_picture_takes_no_click_and_a_timed_run_waits(plot, jobs, qtbot):
    plot.show_chart(partial(up_to, 1))
    qtbot.waitUntil(lambda: not jobs.running, timeout=30_000)
    plot.show_chart(partial(up_to, 10))
    assert plot.data_at(QPointF(200, 100)) is None
    with pytest.raises(Interrupted):
        plot.let_it_finish(within(0.02, never))
    qtbot.waitUntil(lambda: not jobs.running)
    plot.let_it_finish(within(0, never))
