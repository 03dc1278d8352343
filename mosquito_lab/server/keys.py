"""The classroom's access token and cookie secret, which outlast a restart."""

import hmac
import json
import os
import re
import secrets
from dataclasses import asdict, dataclass
from pathlib import Path

from jupyter_core.paths import jupyter_data_dir

_LETTERS = "abcdefghjkmnpqrstuvwxyz23456789"  # none that can be mistaken for another on a projector


@dataclass(frozen=True)
class Keys:
    token: str
    cookie_secret: str

    def accepts(self, typed: str) -> bool:
        """Say whether this is the token, however it was spaced or capitalised."""
        return hmac.compare_digest(_plain(typed), _plain(self.token))


def _plain(token: str) -> bytes:
    return re.sub(r"[\s-]", "", token).lower().encode()


def keys_file() -> Path:
    return Path(jupyter_data_dir()) / "mosquito-lab" / "classroom.json"


def classroom_keys() -> Keys:
    """Return the stored keys. If they are missing or damaged, make new ones that only this user can read."""
    path = keys_file()
    try:
        keys = Keys(**json.loads(path.read_text(encoding="utf-8")))
        if len(_plain(keys.token)) >= 12 and len(_plain(keys.cookie_secret)) >= 32:
            return keys
    except (OSError, ValueError, TypeError):
        pass
    token = "-".join("".join(secrets.choice(_LETTERS) for _ in range(4)) for _ in range(3))
    keys = Keys(token, secrets.token_hex(32))
    try:
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        path.unlink(missing_ok=True)
        with os.fdopen(os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "w", encoding="utf-8") as file:
            json.dump(asdict(keys), file)
    except OSError as error:
        raise ValueError(
            f"The access token cannot be stored in {path} ({error.strerror}). "
            "Set JUPYTER_DATA_DIR to a folder that you can write to."
        ) from None
    return keys
