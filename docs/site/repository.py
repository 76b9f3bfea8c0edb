"""A Sphinx extension that makes a site of files which were written to be read in a repository.

The README is the front page. A link to a source file or a folder gets a page that shows it, and any
other file that is linked to is copied.
"""

import ast
import json
import os
import re
import shutil
from collections.abc import Iterator
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import quote

from docutils import nodes
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import TextLexer, get_lexer_by_name
from sphinx import addnodes
from sphinx.application import Sphinx

LEXERS = {".py": "python", ".yaml": "yaml", ".cff": "yaml", ".toml": "toml", ".md": "markdown"}
LEXERS |= {".txt": "text", "": "text"}
TITLED_BLOCK = re.compile(r'^```(\w+) +title="(.*)"$', re.MULTILINE)

linked: set[Path] = set()


def add_contents(app: Sphinx, page: str, source: list[str]) -> None:
    """The sidebar. Pages come in the order of the README's tables, and then by name."""
    if page != app.config.root_doc:
        return
    listed = re.findall(r"^\| *\[.*?\]\((.*?)\)", source[0], re.MULTILINE)
    for caption, patterns in app.config.contents.items():
        paths = (path for pattern in patterns for path in sorted(app.srcdir.glob(pattern)))
        found = [path.relative_to(app.srcdir).as_posix() for path in paths]
        names = "\n".join(sorted(found, key=[*listed, *found].index))
        source[0] += f"\n\n```{{toctree}}\n:hidden:\n:caption: {caption}\n{names}\n```\n"


def caption_files(app: Sphinx, page: str, source: list[str]) -> None:
    """A block with a title is a file, and is shown under its name."""
    source[0] = TITLED_BLOCK.sub(r"```{code-block} \1\n:caption: \2\n", source[0])


def drop_repeated_parameters(app: Sphinx, page: str, source: list[str]) -> None:
    """papermill adds a cell of the values that it was given, even when they are the notebook's."""
    if app.env.doc2path(page).suffix != ".ipynb":
        return
    notebook = json.loads(source[0])
    tagged = {tag: cell for cell in notebook["cells"] for tag in cell["metadata"].get("tags", [])}
    own, given = tagged.get("parameters"), tagged.get("injected-parameters")
    if own and given and _statements(given) <= _statements(own):
        notebook["cells"].remove(given)
        source[0] = json.dumps(notebook)


def _statements(cell: dict[str, Any]) -> set[str]:
    return set(map(ast.dump, ast.parse("".join(cell["source"])).body))


def link_files(app: Sphinx, tree: nodes.document) -> None:
    """Point each link to what is not a page at its place in the site.

    One that leads nowhere is left to Sphinx, which warns of it.
    """
    here = (app.srcdir / app.env.docname).parent
    for link in [*tree.findall(addnodes.download_reference), *tree.findall(addnodes.pending_xref)]:
        target = link["reftarget"]
        if link.get("refdomain") != "doc":
            path = Path(os.path.normpath(here / target.partition("#")[0]))
        elif target not in app.env.found_docs:  # such as a table in Markdown, or a notebook to run
            path = next(app.srcdir.glob(f"{target}.[mi]*"), app.srcdir / target)
        else:
            continue
        if not target.startswith("#") and path.exists() and app.srcdir in path.parents:
            linked.add(path)
            words = link[0].children  # without the style of a download
            link.replace_self(nodes.reference("", "", *words, refuri=_address(app, path, here)))


def file_pages(app: Sphinx) -> Iterator[tuple[str, dict[str, Any], str]]:
    waiting = sorted(linked)
    for path in waiting:
        name = path.relative_to(app.srcdir).as_posix()
        if path.is_dir():
            entries = sorted(path.glob("[!._]*"))
            waiting += [entry for entry in entries if entry not in linked]
            links = (
                f'<li><a href="{_address(app, entry, path.parent)}">{escape(entry.name)}</a></li>'
                for entry in entries
            )
            body = f"<ul>{''.join(links)}</ul>"
        elif _page(app, path):
            continue
        elif path.suffix in LEXERS:
            lexer = get_lexer_by_name(LEXERS[path.suffix])
            body = highlight(path.read_text(encoding="utf-8"), lexer, HtmlFormatter())
        else:
            (app.outdir / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(path, app.outdir / name)
            continue
        yield name, {"title": escape(name), "body": f"<h1>{escape(name)}</h1>{body}"}, "page.html"


def add_index(app: Sphinx, error: Exception | None) -> None:
    if not error:
        shutil.copy(app.outdir / f"{app.config.root_doc}.html", app.outdir / "index.html")


def _page(app: Sphinx, path: Path) -> str | None:
    name = app.env.path2doc(path)
    return name if name in app.env.found_docs else None


def _address(app: Sphinx, path: Path, start: Path) -> str:
    if page := _page(app, path):
        path = app.srcdir / f"{page}.html"
    elif path.is_dir() or path.suffix in LEXERS:
        path = Path(f"{path}.html")
    return quote(Path(os.path.relpath(path, start)).as_posix())


def setup(app: Sphinx) -> None:
    app.add_config_value("contents", {}, "env")
    app.add_lexer("csv", TextLexer)
    app.connect("source-read", add_contents)
    app.connect("source-read", caption_files)
    app.connect("source-read", drop_repeated_parameters)
    app.connect("doctree-read", link_files, priority=400)  # before downloads are collected
    app.connect("html-collect-pages", file_pages)
    app.connect("build-finished", add_index)
