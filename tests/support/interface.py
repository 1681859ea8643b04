"""Describing the public interface, and finding where a later one breaks an earlier one.

A description maps each item's name to its facts. ``tests/data/released/record.py`` runs this same
code on the released commit, so it uses public names only.
"""

import argparse
import dataclasses
import inspect
import json
import runpy
import subprocess
import sys

import numpy as np

COMMANDS = {
    "": "tools.run",
    "bench": "benchmarks",
    "experiment": "tools.experiment",
    "gallery": "tools.gallery",
    "gui-test": "tools.gui_test",
}
"""The module that reads each command's arguments."""

EXTENSIBLE = {"bases", "choices", "items"}
"""Facts that are sets, and may grow."""


def breaks(old, new):
    """A sentence for each thing that works with ``old`` and not with ``new``."""
    found = []
    for name, facts in old.items():
        if name not in new:
            found.append(f"{name} is gone")
            continue
        found += [
            f"{name}: {key} was {value!r}, and is {new[name].get(key)!r}"
            for key, value in facts.items()
            if not _keeps(key, value, new[name].get(key))
        ]
    for name in new.keys() - old.keys():
        if new[name].get("required") and new[name]["of"] in old:
            found.append(f"{name} is new and has no default")
    return found


def _keeps(key, old, new):
    if key in EXTENSIBLE:
        return new is None if old is None else new is None or all(item in new for item in old)
    if key in ("min", "max"):
        return new is not None and (new <= old if key == "min" else new >= old)
    if key == "required":
        return old or not new
    return old == new


def plain(value):
    """A value as JSON holds it."""
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, set):
        return sorted(value)
    if dataclasses.is_dataclass(value):
        return type(value).__name__
    return [plain(item) for item in value]


def library(sm):
    """Every public name, with its arguments, fields and attributes."""
    found = {}
    limits = [name for name in vars(sm.limits) if name.startswith(("MAX_", "check_"))]
    for prefix, owner, names in (
        ("sm", sm, sm.__all__),
        ("sm.examples", sm.examples, sm.examples.__all__),
        ("sm.limits", sm.limits, limits),
    ):
        for name in names:
            found |= describe(f"{prefix}.{name}", getattr(owner, name))
    found |= {f"sm.PALETTES[{name!r}]": {} for name in sm.PALETTES}
    t = sm.examples.schonhardt(0.3)
    for instance in (t, sm.sink(t), sm.MeshError("Why"), _unsinkable(sm)):
        names = (name for name in dir(instance) if name[0] != "_" and not hasattr(Exception, name))
        found = {f"sm.{type(instance).__name__}.{name}": {} for name in names} | found
    return found


def _unsinkable(sm):
    try:
        sm.sink(sm.examples.schonhardt(0.9))
    except sm.NotSinkableError as error:
        return error


def describe(name, value):
    """The items of one function, class or constant."""
    found = {name: {}}
    if inspect.isclass(value):
        found[name]["bases"] = [base.__name__ for base in value.__mro__[1:-1]]
        if inspect.isfunction(value.__init__) or issubclass(value, tuple):
            found |= _arguments(name, inspect.signature(value).parameters.values())
        for member in {*dir(value), *getattr(value, "__dataclass_fields__", ())}:
            if member[0] == "_" or hasattr(Exception, member):
                continue
            method = getattr(value, member, None)
            is_method = inspect.isfunction(method) or inspect.ismethod(method)
            found |= describe(f"{name}.{member}", method if is_method else None)
    elif callable(value):
        found |= _arguments(name, inspect.signature(value).parameters.values())
    return found


def _arguments(call, parameters):
    found = {}
    for position, p in enumerate(parameters):
        if p.kind in (p.VAR_POSITIONAL, p.VAR_KEYWORD):
            found[f"{call}({'*' if p.kind == p.VAR_POSITIONAL else '**'})"] = {}
            continue
        facts = {"of": call, "required": p.default is p.empty}
        if p.kind != p.KEYWORD_ONLY:
            facts["position"] = position
        if p.kind != p.POSITIONAL_ONLY:
            facts["keyword"] = True
        if p.default is not p.empty and repr(p.default) != "<factory>":
            facts["default"] = plain(p.default)
        found[f"{call}({p.name})"] = facts
    return found


def add_on(bpy):
    """Operators, stored properties and modifiers' inputs. It adds objects to the open file."""
    found, ops = {}, bpy.ops.spheremorph
    for name in dir(ops):
        found[f"ops.{name}"] = {}
        found |= _properties(f"ops.{name}", getattr(ops, name).get_rna_type().properties, False)
    for owner in (bpy.types.Object, bpy.types.Scene):
        ours = [p for p in owner.bl_rna.properties if p.identifier.startswith("spheremorph")]
        found |= _properties(owner.__name__, ours, True)
    ops.add_example(family="SCHONHARDT")
    ops.sink(length=4)
    sunk = bpy.context.view_layer.objects.active
    ops.setup_render()
    for role, obj in (("look", sunk), ("caption", bpy.data.objects["SphereMorph Caption"])):
        for socket in input_sockets(obj.modifiers[0]):
            facts = {"type": socket.socket_type, "identifier": socket.identifier}
            for key in ("default", "min", "max"):
                if hasattr(socket, f"{key}_value"):
                    facts[key] = plain(getattr(socket, f"{key}_value"))
            if socket.socket_type == "NodeSocketMenu":
                facts["items"] = _menu_items(obj.modifiers[0], socket)
            found[f"{role} modifier[{socket.name!r}]"] = facts
    return found


def input_sockets(modifier):
    """The inputs that a user can set."""
    return [
        item
        for item in modifier.node_group.interface.items_tree
        if getattr(item, "in_out", "") == "INPUT" and item.socket_type != "NodeSocketGeometry"
    ]


def _menu_items(modifier, socket):
    if hasattr(modifier, "properties"):
        value = getattr(modifier.properties.inputs, socket.identifier).bl_rna.properties["value"]
        return [[item.name, item.value] for item in value.enum_items]
    items = modifier.id_properties_ui(socket.identifier).as_dict()["items"]
    return [[item[1], item[4]] for item in items]


def _properties(prefix, properties, stored):
    """A file holds an enum as a number, so a stored item must keep its number too."""
    found = {}
    for p in properties:
        if p.identifier == "rna_type":
            continue
        name = f"{prefix}.{p.identifier}"
        found[name] = facts = {"type": p.type}
        if p.type in ("POINTER", "COLLECTION"):
            if p.fixed_type.base and p.fixed_type.base.identifier == "PropertyGroup":
                found |= _properties(name, p.fixed_type.properties, stored)
            continue
        facts["default"] = plain(p.default_array if getattr(p, "is_array", False) else p.default)
        if p.type == "ENUM":
            facts["items"] = [
                [item.identifier, item.value] if stored else item.identifier
                for item in p.enum_items
            ]
        elif p.type in ("INT", "FLOAT"):
            facts |= {"min": p.hard_min, "max": p.hard_max}
    return found


def commands(root):
    """The commands and flags of ``root/tools/run.py``, each read in a process of its own."""
    found = {}
    for command, module in COMMANDS.items():
        line = [sys.executable, "-P", __file__, module, f"run.py {command}".strip()]
        done = subprocess.run(line, cwd=root, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        found |= json.loads(done.stdout.splitlines()[-1])
    return found


def _flags(name, parser):
    found, position = {name: {}}, 0
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for command, subparser in action.choices.items():
                found |= _flags(f"{name} {command}", subparser)
            continue
        facts = {"of": name, "required": action.required and action.nargs != "*"}
        facts |= {"nargs": action.nargs, "choices": plain(action.choices)}
        # Other defaults are folders and core counts, which differ between machines.
        if isinstance(action.default, str | int) and action.dest not in ("help", "jobs"):
            facts["default"] = action.default
        position += not action.option_strings
        for flag in action.option_strings or [f"<argument {position}>"]:
            found[f"{name} {flag}"] = facts
    return found


def _print_flags(module, name):
    """Run a command until it is about to read its arguments, and describe its parser instead."""
    sys.path.insert(0, ".")
    from tools.scratch_blender import leave

    def report(parser, *arguments, **options):
        print(json.dumps(_flags(name, parser)))
        leave(0)

    argparse.ArgumentParser.parse_known_args = report
    sys.path.insert(0, ".")  # tools/run.py drops the first entry, which is usually its own folder.
    runpy.run_module(module, run_name="__main__")


if __name__ == "__main__":
    _print_flags(*sys.argv[1:])
