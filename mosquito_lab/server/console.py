"""What the teacher reads in the terminal."""

import contextlib
import io
import sys
from pathlib import Path

import segno

from .keys import keys_file


def tell(text: str) -> None:
    """Print at once, whatever the console's encoding."""
    encoding = getattr(sys.stdout, "encoding", None) or "ascii"
    print(text.encode(encoding, "replace").decode(encoding), flush=True)


def invite(links: list[str], places: int, projector: str) -> None:
    """Say how learners can join. The first link is the likeliest to work."""
    tell(f"The classroom is open, with room for {places} (press Ctrl+C to stop).")
    if not links:
        tell("This computer is on no network. Join the room's Wi-Fi or start a hotspot, then start again.")
    else:
        tell(f"Learners on the same network open:\n\n    {links[0]}\n")
        code = io.StringIO()
        segno.make(links[0], micro=False).terminal(code, compact=True, border=2)
        with contextlib.suppress(UnicodeEncodeError):  # some Windows code pages have no block characters
            print(code.getvalue(), flush=True)
    for link in links[1:]:
        tell(f"If that fails, try {link}")
    tell(f"To show the link and its QR code on a projector, open {projector}")
    tell(f"For a new token, stop the server and delete {keys_file()}")


def brief_teacher(page: str, key: str, folder: Path) -> None:
    """Say where the teacher sees the class's work, and where it is kept."""
    tell(f"\nLearners' work is kept in {folder}")
    tell(f"The teacher's page is at {page}")
    tell(f"Its key is {key} (do not show this window to the class)")
