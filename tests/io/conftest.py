import pytest

from fsea.problem.model import Problem


@pytest.fixture
def read(tmp_path, monkeypatch):
    """Read a job list and travel table given as text or bytes. A to B takes 60 s, and back 30."""
    monkeypatch.chdir(tmp_path)

    def read(jobs, travel="from,A,B\nA,0,60\nB,30,0\n", **options):
        for name, content in ("jobs.csv", jobs), ("travel.csv", travel):
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return Problem.from_files("jobs.csv", tmp_path / "travel.csv", **options)

    return read
