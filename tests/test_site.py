"""The site's settings, on a small repository. `make site` builds the real one."""

import re
import subprocess
import sys
from urllib.parse import unquote

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from tests.browser import chromium
from tests.problems import ROOT

LINKS = """\
[a page](../../docs/zebra.md#the---flag), [a solution](../solutions/lesson.py),
[a folder](../solutions/), [a table](../../results/table.md), [data](../../results/runs.csv)
"""
PYTHON = {"language_info": {"name": "python"}}
CELLS = [
    new_markdown_cell("# Lesson\n\nA quokka needs $\\lceil w / c \\rceil$ vehicles."),
    new_code_cell("never_run()", outputs=[new_output("display_data", {"text/markdown": LINKS})]),
]
FILES = {
    "README.md": "# Front\n\n| Page |\n|---|\n| [Z](docs/zebra.md) |\n",
    "docs/zebra.md": '# Zebra\n\n## The --flag\n\n```csv title="jobs.csv"\njob\n```\n',
    "docs/aardvark.md": "# Aardvark\n\n[A lesson](../notebooks/executed/lesson.ipynb)\n",
    "notebooks/executed/lesson.ipynb": nbformat.writes(new_notebook(cells=CELLS, metadata=PYTHON)),
    "notebooks/solutions/lesson.py": "answer = 42\n",
    "notebooks/solutions/other.py": "answer = 43\n",
    "results/verdicts.md": "# Verdicts\n",
    "results/table.md": "| a |\n|---|\n",
    "results/runs.csv": "a\n1\n",
}


def build(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    options = ["-qW", "-c", ROOT / "docs/site", folder, folder / "build/site"]
    command = [sys.executable, "-m", "sphinx", *options]
    return subprocess.run(command, capture_output=True, text=True)


def test_the_site_is_whole_and_works_offline(tmp_path):
    built, site = build(tmp_path, FILES), tmp_path / "build/site"
    assert built.returncode == 0, built.stderr
    reached, waiting = set(), [site / "index.html"]
    for page in waiting:
        if page not in reached and page.suffix == ".html":
            text = page.read_text(encoding="utf-8")
            assert not re.search(r'<(script|link|img)[^>]*"(https?:)?//', text), page
            links = re.findall(r'(?:href|src)="([^"#?:]+)["#?]', text)
            waiting += [(page.parent / unquote(link)).resolve() for link in links]
        assert page.is_file()
        reached.add(page)
    shown = "notebooks/solutions/other.py.html", "results/table.md.html", "results/runs.csv"
    assert {site / name for name in shown} <= reached

    front = (site / "index.html").read_text(encoding="utf-8")
    assert front.index(">Zebra<") < front.index(">Aardvark<")  # the README's first, then the rest
    assert "jobs.csv" in (site / "docs/zebra.html").read_text(encoding="utf-8")
    assert "quokka" in (site / "searchindex.js").read_text(encoding="utf-8")
    lesson = site / "notebooks/executed/lesson.html"
    assert "<mjx-math" in chromium(lesson, "--dump-dom", "--virtual-time-budget=5000").stdout


def test_a_link_that_leads_nowhere_fails_the_build(tmp_path):
    targets = ["lost.md", "lost.py", "lost/", "docs/zebra.md#lost"]
    readme = "# Front\n\n" + "\n\n".join(f"[link]({target})" for target in targets)
    built = build(tmp_path, FILES | {"README.md": readme})
    assert built.returncode != 0
    assert built.stderr.count("WARNING") == built.stderr.count("lost") == len(targets)
