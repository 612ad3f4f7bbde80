"""From the arguments of a call to the native module's input."""

from __future__ import annotations

import os
import sys
from collections.abc import Mapping
from typing import IO, TYPE_CHECKING, Any, TypeAlias

from . import _native, _options
from ._origins import Origins
from ._table import Table
from .errors import InputError

if TYPE_CHECKING:
    import pyoxigraph
    import rdflib

    Source: TypeAlias = (
        str | os.PathLike[str] | bytes | IO[str] | IO[bytes] | rdflib.Graph | pyoxigraph.Store | pyoxigraph.Dataset
    )

BYTES = (bytes, bytearray, memoryview)


def is_of(value: object, module: str, *classes: str) -> bool:
    """A library that has not been imported has no objects, so it need not be installed."""
    library = sys.modules.get(module)
    return library is not None and any(isinstance(value, getattr(library, name)) for name in classes)


def gather(
    sources: tuple[Any, ...], data: str | bytes | None, options: Mapping[str, Any], origins: Origins
) -> _native.Input:
    settings = _options.checked(options)
    documents: list[str | tuple[str, str | bytes]] = []
    graphs: list[bytes | Table] = []
    graph_prefixes: list[tuple[str, str]] = []
    for source in sources:
        if is_of(source, "rdflib", "Graph"):
            from . import _rdflib

            graphs.append(_rdflib.read(source, origins))
            graph_prefixes += _rdflib.prefixes(source)
        elif is_of(source, "pyoxigraph", "Store", "Dataset"):
            from . import _pyoxigraph

            graphs.append(_pyoxigraph.read(source, origins))
        else:
            documents.append(document(source))
    if data is not None:
        documents.append(content("the text", data))
    if not documents and not graphs:
        raise InputError("there is no input: give a path, a graph or a store, or text as data=")
    for _, text in (entry for entry in documents if isinstance(entry, tuple)):
        require_unicode(text)
    for entries, _ in (graph for graph in graphs if isinstance(graph, tuple)):
        for _, value, suffix in entries:
            require_unicode(value + suffix)
    prefixes = [(name, str(namespace)) for name, namespace in (options.get("prefixes") or {}).items()]
    return _native.Input(documents, graphs, prefixes, graph_prefixes, settings)


def require_unicode(text: str | bytes) -> None:
    if isinstance(text, str) and not text.isascii():
        text.encode()


def document(source: object) -> str | tuple[str, str | bytes]:
    if isinstance(source, BYTES):
        return content("the text", source)
    if isinstance(source, str | os.PathLike):
        path = os.fsdecode(source)
        is_text = "\n" in path or path.endswith(" .") or path.lower().startswith(("@prefix", "prefix ", "<", "{"))
        if is_text and not os.path.exists(path):
            raise InputError("a string is taken as a path, and this one looks like RDF\n  hint: give text as data=")
        return path
    if read := getattr(source, "read", None):
        name = getattr(source, "name", None)
        return content(name if isinstance(name, str) and name else "the text", read())
    raise TypeError(f"a source is a path, bytes, a file, a graph or a store, not {type(source).__name__}")


def content(name: str, data: object) -> tuple[str, str | bytes]:
    if not isinstance(data, (str, *BYTES)):
        raise TypeError(f"data must be text or bytes, not {type(data).__name__}")
    return name, data if isinstance(data, str) else bytes(data)
