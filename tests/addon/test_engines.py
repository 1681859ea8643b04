"""Workbench, EEVEE and Cycles draw the same picture."""

import bpy
import numpy as np

from support.pictures import rendered, style
from support.scenes import example, ops


def test_the_three_engines_agree(node_groups, tmp_path):
    obj, scene = example("SHADDOCK", 30), bpy.context.scene

    def picture(engine):
        ops.setup_render(engine=engine, output="PNG", aspect="SQUARE")
        assert engine in scene.render.engine
        # Without a graphics card each of EEVEE's samples takes about a second.
        scene.eevee.taa_render_samples = 4
        # Blocks of pixels are compared, since each engine smooths lines in its own way.
        return rendered(tmp_path, height=54)[..., :3].reshape(9, 6, 9, 6, 3).mean(axis=(1, 3))

    workbench = picture("WORKBENCH")
    for engine in ("EEVEE", "CYCLES"):
        assert np.abs(picture(engine) - workbench).max() < 0.08, engine
    style(obj, Palette="Greys")
    assert np.abs(picture("WORKBENCH") - workbench).max() > 0.16
