import errno
import os
import signal

import pytest

from fsea.errors import InputError
from fsea.runtime.atomic import write_files


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir()}


@pytest.fixture
def earlier(tmp_path):
    write_files({tmp_path / "a": "old", tmp_path / "b": b"old"})
    return {tmp_path / "a": "new", tmp_path / "b": "new"}


def test_folders_are_made_and_permissions_are_the_usual_or_the_earlier(tmp_path):
    usual, path = tmp_path / "usual", tmp_path / "x" / "y" / "file"
    usual.touch()
    write_files({path: "é\n"})
    assert (path.read_bytes(), path.stat().st_mode) == (b"\xc3\xa9\n", usual.stat().st_mode)
    path.chmod(0o600)
    write_files({path: ""})
    assert path.stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize(
    ("failure", "raised"),
    [
        (OSError(errno.ENOSPC, "No space left"), InputError),
        (KeyboardInterrupt(), KeyboardInterrupt),
    ],
)
def test_a_failure_at_the_second_file_leaves_both(tmp_path, earlier, monkeypatch, failure, raised):
    outcomes = [failure, None]

    def fsync(_):
        if outcome := outcomes.pop():
            raise outcome

    monkeypatch.setattr(os, "fsync", fsync)
    with pytest.raises(raised):
        write_files(earlier)
    assert contents(tmp_path) == {"a": "old", "b": "old"}


def test_ctrl_c_between_the_renames_waits_for_the_last(tmp_path, earlier, monkeypatch):
    replace = os.replace
    monkeypatch.setattr(os, "replace", lambda *p: (replace(*p), signal.raise_signal(signal.SIGINT)))
    with pytest.raises(KeyboardInterrupt):
        write_files(earlier)
    assert contents(tmp_path) == {"a": "new", "b": "new"}


def test_an_input_is_not_overwritten_under_another_name(tmp_path, earlier):
    (tmp_path / "link").symlink_to(tmp_path / "b")
    with pytest.raises(InputError, match="is an input"):
        write_files(earlier, keep=[None, tmp_path / "link"])
    assert set(contents(tmp_path).values()) == {"old"}


@pytest.mark.parametrize("target", ["", "b/under a file"])
def test_a_target_that_cannot_be_a_file(tmp_path, earlier, target):
    with pytest.raises(InputError, match="cannot write"):
        write_files(earlier | {tmp_path / target: "new"})
    assert contents(tmp_path) == {"a": "old", "b": "old"}
