"""The page's script: its modules joined, with the picture's rules written out as JavaScript."""

import inspect
import json
import re
from collections.abc import Callable
from dataclasses import asdict
from functools import cache
from pathlib import Path
from types import SimpleNamespace
from typing import Any, cast

from ...picture import OVERLAYS, PICTURE, rules
from ...picture.overlays import Mark

_PAGE = Path(__file__).parent / "page"
_IMPORT = re.compile(r'^import \{[^}]*\} from "\./([\w.]+)";\n', re.MULTILINE)

_VECTORS = {"a", "b", "c", "eye", "middle", "inner", "across", "fold_a", "fold_b", "longitude"}
"""The arguments of rules, and the attributes of elements, that are vectors."""


class _Code:
    """A JavaScript expression. Python's operators on it give longer ones."""

    def __init__(self, text: str, is_vector: bool = False) -> None:
        self.text, self.is_vector = text, is_vector

    def __add__(self, other: Any) -> "_Code":
        return _filled("sum({},1,{},1)" if self.is_vector else "({}+{})", self, other)

    def __sub__(self, other: Any) -> "_Code":
        return _filled("sum({},1,{},-1)" if self.is_vector else "({}-{})", self, other)

    def __rsub__(self, other: Any) -> "_Code":
        return _code(other) - self

    def __mul__(self, other: Any) -> "_Code":
        return _filled("scaled({},{})" if self.is_vector else "({}*{})", self, other)

    def __truediv__(self, other: Any) -> "_Code":
        return _filled("({}/{})", self, other)

    def __rtruediv__(self, other: Any) -> "_Code":
        return _code(other) / self

    def __pow__(self, other: Any) -> "_Code":
        return _filled("({}**{})", self, other)

    def __lt__(self, other: Any) -> "_Code":
        return _filled("({}<{})", self, other)

    def __gt__(self, other: Any) -> "_Code":
        return _filled("({}>{})", self, other)

    def __and__(self, other: Any) -> "_Code":
        return _filled("({}&&{})", self, other)

    def __or__(self, other: Any) -> "_Code":
        return _filled("({}||{})", self, other)

    def __invert__(self) -> "_Code":
        return _filled("!{}", self)

    def __neg__(self) -> "_Code":
        return self * -1

    def __abs__(self) -> "_Code":
        return _filled("Math.abs({})", self)

    __radd__, __rmul__ = __add__, __mul__


def _code(value: Any) -> _Code:
    if isinstance(value, _Code):
        return value
    return _Code(f"({json.dumps(value)})", isinstance(value, tuple))


def _filled(pattern: str, *values: Any, is_vector: bool | None = None) -> _Code:
    """A pattern with some values in it. By default it is a vector if any of them is."""
    codes = [_code(value) for value in values]
    kind = any(code.is_vector for code in codes) if is_vector is None else is_vector
    return _Code(pattern.format(*(code.text for code in codes)), kind)


def _operation(pattern: str, is_vector: bool | None = None) -> Callable[..., _Code]:
    return lambda *values: _filled(pattern, *values, is_vector=is_vector)


_JAVASCRIPT = cast(
    rules.Algebra,
    SimpleNamespace(
        where=_operation("({}?{}:{})"),
        least=_operation("Math.min({},{})"),
        most=_operation("Math.max({},{})"),
        clamp=_operation("clamp({},{},{})"),
        sin=_operation("Math.sin({})"),
        cos=_operation("Math.cos({})"),
        vector=_operation("[{},{},{}]", True),
        dot=_operation("dot({},{})", False),
        cross=_operation("cross({},{})"),
        length=_operation("norm({})", False),
        unit=_operation("unit({})"),
    ),
)


class _Element:
    """Stands for the script's ``Element``, whose attributes have the same names."""

    in_region = staticmethod(_operation("e.in_region({})", False))

    def __getattr__(self, name: str) -> _Code:
        return _Code(f"e.{name}", name in _VECTORS)


def _rule(function: Callable[..., Any]) -> str:
    names = list(inspect.signature(function).parameters)[1:]
    body = function(_JAVASCRIPT, *(_Code(name, name in _VECTORS) for name in names))
    return f"{function.__name__}:({','.join(names)})=>{body.text}"


def _mark(mark: Mark) -> str:
    is_there, stops = mark.formula(_JAVASCRIPT, _Element())
    path = f"{_code(is_there).text}?[{','.join(_code(stop).text for stop in stops)}]:null"
    fields = json.dumps({name: value for name, value in vars(mark).items() if name != "formula"})
    return f"{{...{fields},path:(e)=>{path}}}"


def _rules_module() -> str:
    """What ``page/rules.d.ts`` declares."""
    functions = [f for _, f in inspect.getmembers(rules, inspect.isfunction)]
    overlays = [
        f"{{name:{name!r},layer:{overlay.layer!r},helpers:{json.dumps(overlay.needs_helpers)},"
        f"marks:[{','.join(map(_mark, overlay.marks))}]}}"
        for name, overlay in OVERLAYS.items()
    ]
    fills = [[name, colour_code(colour)] for name, colour in rules.FILLS.items()]
    return (
        'import { sum } from "./vectors.js";\n'
        f"const SIZES={json.dumps(asdict(PICTURE))},FILLS={json.dumps(fills)};\n"
        f"const RULES={{{','.join(map(_rule, functions))}}};\n"
        f"const OVERLAYS=[{','.join(overlays)}];\n"
    )


def colour_code(colour: str) -> int:
    """A colour as the script has it."""
    return int(colour[1:], 16)


def source(name: str) -> str:
    """One of the page's files."""
    return _rules_module() if name == "rules.js" else (_PAGE / name).read_text(encoding="utf-8")


@cache
def script() -> str:
    """The modules as one, each after those that it imports. Their top-level names all differ."""
    joined: dict[str, str] = {}

    def add(name: str) -> None:
        if name not in joined:
            text = source(name)
            for needed in _IMPORT.findall(text):
                add(needed)
            joined[name] = re.sub(r"(?m)^export ", "", _IMPORT.sub("", text))

    add("main.js")
    # Comments that have their lines to themselves are for the source's readers.
    return re.sub(r"(?m)^ *(/\*\*|\*|//).*\n", "", "".join(joined.values()))
