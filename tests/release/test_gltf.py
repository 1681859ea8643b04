"""What Bake for Export gives to Blender's glTF exporter, judged by the Khronos validator."""

import json

from support.processes import SCRIPTS, run
from tools import browser, environments
from tools.common import ROOT

VALIDATE = """
const [validator, file] = process.argv.slice(1);
require(validator)
  .validateBytes(new Uint8Array(require("fs").readFileSync(file)))
  .then((report) => console.log(JSON.stringify(report)));
"""


def judged(path):
    return json.loads(run("node", "-e", VALIDATE, browser.packages() / "gltf-validator", path))


def test_the_validator_finds_no_error_and_no_warning(version, tmp_path):
    blender = environments.both(version)
    run(blender.python, SCRIPTS / "export_gltf.py", imports=[ROOT, *blender.paths], cwd=tmp_path)
    for name in ("bends", "model"):
        report = judged(tmp_path / f"{name}.glb")
        assert [m for m in report["issues"]["messages"] if m["severity"] <= 1] == []
        assert report["info"]["hasMorphTargets"] and report["info"]["animationCount"] == 1

    spoiled = tmp_path / "spoiled.glb"
    spoiled.write_bytes((tmp_path / "bends.glb").read_bytes().replace(b'"VEC3"', b'"VEC2"', 1))
    assert judged(spoiled)["issues"]["numErrors"] > 0
