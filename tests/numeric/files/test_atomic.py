from pathlib import Path

import pytest

from numeric.files.atomic import replacing


def test_a_failed_write_keeps_the_old_file(tmp_path):
    path = tmp_path / "kept.txt"
    path.write_text("old")
    with pytest.raises(KeyboardInterrupt), replacing(path) as file:
        file.write(b"new")
        raise KeyboardInterrupt
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [("kept.txt", "old")]


def test_a_locked_output_is_named_and_not_its_draft(tmp_path, monkeypatch):
    def locked(draft, target):
        raise PermissionError(13, "Access is denied", str(draft), None, str(target))

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(PermissionError, match="another program") as error, replacing(tmp_path / "out.csv"):
        pass
    assert (error.value.filename, list(tmp_path.iterdir())) == (str(tmp_path / "out.csv"), [])
