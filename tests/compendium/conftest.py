import pytest


@pytest.fixture(autouse=True)
def _elsewhere(tmp_path, monkeypatch):
    """No test here may write to the checkout's figures."""
    monkeypatch.chdir(tmp_path)
