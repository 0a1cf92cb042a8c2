import os
import stat

from pytla.cache import cache_directory


def test_pytla_cache_wins_over_xdg(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.delenv("PYTLA_CACHE", raising=False)
    assert cache_directory() == tmp_path / "pytla"
    monkeypatch.setenv("PYTLA_CACHE", str(tmp_path / "mine"))
    assert cache_directory() == tmp_path / "mine"
    assert stat.S_IMODE(cache_directory().stat().st_mode) == 0o700


def test_an_open_folder_gets_a_private_one_inside(tmp_path, monkeypatch):
    tmp_path.chmod(0o755)
    monkeypatch.setenv("PYTLA_CACHE", str(tmp_path))
    assert cache_directory() == tmp_path / "private"
    assert stat.S_IMODE(tmp_path.stat().st_mode) == 0o755


def test_unusable_folders(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("PYTLA_CACHE", str(tmp_path / "file"))
    assert cache_directory() is None
    monkeypatch.setenv("PYTLA_CACHE", str(tmp_path))
    monkeypatch.setattr(os, "geteuid", lambda: tmp_path.stat().st_uid + 1)
    assert cache_directory() is None
