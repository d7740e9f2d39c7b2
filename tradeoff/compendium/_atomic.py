"""Writing that is whole or not at all."""

import uuid
from pathlib import Path


def write(path: Path, data: bytes) -> None:
    """Replace a file in one step. One that already holds ``data`` is left alone."""
    if path.is_file() and path.read_bytes() == data:
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        draft.write_bytes(data)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
