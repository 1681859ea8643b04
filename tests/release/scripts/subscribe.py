"""Subscribe to a folder of zips, install from it, and update once a newer release is put there."""

import shutil
import sys
import tomllib
from pathlib import Path

from tools.scratch_blender import leave, scratch_profile

folder, newer = map(Path, sys.argv[1:])
scratch_profile()

import bpy  # noqa: E402

repositories = bpy.context.preferences.extensions.repos
while repositories:  # Blender's own would be looked for on the internet.
    repositories.remove(repositories[0])
bpy.context.preferences.system.use_online_access = True
address = (folder / "index.json").as_uri()
repository = repositories.new(name="Ours", module="ours", remote_url=address)
Path(repository.directory).mkdir(parents=True, exist_ok=True)


def report():
    text = Path(repository.directory, "spheremorph", "blender_manifest.toml").read_text()
    manifest = tomllib.loads(text)
    print("installed", manifest["version"], *manifest["platforms"])


bpy.ops.extensions.repo_sync_all()
bpy.ops.extensions.package_install(repo_index=0, pkg_id="spheremorph")
report()
shutil.copytree(newer, folder, dirs_exist_ok=True)
bpy.ops.extensions.repo_sync_all()
bpy.ops.extensions.package_upgrade_all()
report()
bpy.ops.mesh.primitive_cube_add()
assert bpy.ops.spheremorph.test_shellability() == {"FINISHED"}
leave(0)
