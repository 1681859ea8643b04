"""A process of its own for long work. Blender supports no Python thread beside its main loop.

``process`` is Blender's side, ``serve`` the worker's, and ``mailbox`` what lies between them.
``launch`` and ``guard`` are scripts. Nothing here imports ``bpy``.
"""
