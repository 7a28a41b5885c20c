from itertools import count

import pytest

from benchmarks.inputs import distribution, layered
from solver.session import Session
from xflowgui.document.answer import Answer, highlight
from xflowgui.features.export.excerpt import excerpt
from xflowgui.features.export.image_file import write_image
from xflowgui.features.export.picture import composing, picture


@pytest.mark.parametrize("make, arcs", [(layered, 80), (layered, 600), (distribution, 600)])
def test_edits_between_its_steps_do_not_show_in_a_picture(qapp, tmp_path, make, arcs):
    network = make(arcs)
    untouched, session = Session(network), Session(network)
    write_image(picture(network, untouched, untouched.explain("value.upper")), tmp_path / "a.svg")
    why = session.explain("value.upper")
    lights = highlight(session, Answer(why))
    part = excerpt(network, session, lights)
    steps = composing(network, session, why, lights, part)
    with pytest.raises(StopIteration) as end:
        for taken in count(1):
            next(steps)
            for arc in part.graph.arcs[taken::5]:
                session.set_bound(f"{arc.id}.upper", 1000 + taken)
    write_image(end.value.value, tmp_path / "b.svg")
    assert taken > 4 and session.problem != network
    assert (tmp_path / "a.svg").read_text() == (tmp_path / "b.svg").read_text()
