"""Run the python blocks of one Markdown page in order, in Blender if asked."""

import doctest
import re
import sys
from pathlib import Path

page, in_blender = Path(sys.argv[1]), "--blender" in sys.argv
scope = {}
if in_blender:
    from tools.scratch_blender import enable_checkout, leave

    # What a reader has: the console's `bpy`, a saved file, and an example selected.
    enable_checkout()
    bpy = scope["bpy"] = sys.modules["bpy"]
    bpy.ops.spheremorph.add_example()
    bpy.context.scene.frame_end = 1
    bpy.ops.wm.save_as_mainfile(filepath=str(Path("page.blend").resolve()))

import spheremorph as sm  # noqa: E402

for block in re.findall(r"^```python\n(.*?)^```$", page.read_text(), re.DOTALL | re.MULTILINE):
    if block.startswith(">>>"):
        test = doctest.DocTestParser().get_doctest(block, {"sm": sm, **scope}, page.name, None, 0)
        assert not doctest.DocTestRunner().run(test, clear_globs=False).failed
        scope = test.globs
    else:
        exec(block, scope)
if in_blender:
    leave(0)
