"""The operators' long work, as functions of plain data.

These run in the worker process, where there is no Blender: nothing here imports ``bpy``, ``scene``
or ``operators``. Their arguments and results must pickle.
"""
