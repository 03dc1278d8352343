"""Size limits, set well above real use so that a wrong file is refused quickly."""

from ...core.language import say
from ...core.text import figure
from ..errors import DataError

MAX_BYTES = 20 * 1024**2
MAX_UNPACKED_BYTES = 200 * 1024**2
MAX_ROWS = 200_000
MAX_COLUMNS = 1_000
MAX_CELLS = 10_000_000
MAX_GROUPS = 500


class TooLarge(DataError):
    """A file or sheet that is beyond one of the limits."""


def check_bytes(size: int) -> None:
    """Refuse a file of more than `MAX_BYTES`."""
    if size > MAX_BYTES:
        raise TooLarge(
            say(
                "The file is larger than the limit of {limit} MB. Save only the table you need in a new file.",
                limit=MAX_BYTES // 1024**2,
            )
        )


def check_unpacked(size: int) -> None:
    """Refuse a compressed file that holds more than `MAX_UNPACKED_BYTES`."""
    if size > MAX_UNPACKED_BYTES:
        raise TooLarge(
            say(
                "The file unpacks to more than the limit of {limit} MB. Save only the table you need, as CSV.",
                limit=MAX_UNPACKED_BYTES // 1024**2,
            )
        )


def check_columns(named: int) -> None:
    """Refuse a table with more than `MAX_COLUMNS` named columns."""
    if named > MAX_COLUMNS:
        raise TooLarge(
            say(
                "The table has {columns} columns, beyond the limit of {limit}. "
                "Copy only the columns you need into a new file.",
                columns=figure(named),
                limit=figure(MAX_COLUMNS),
            )
        )


def check_shape(rows: int, columns: int) -> None:
    """Refuse a sheet with too many rows or cells."""
    if rows > MAX_ROWS:
        raise TooLarge(
            say(
                "The table goes beyond the limit of {limit} rows. Delete any stray cell far below it, "
                "or split it into smaller files.",
                limit=figure(MAX_ROWS),
            )
        )
    if rows * columns > MAX_CELLS:
        raise TooLarge(
            say(
                "The table spans {rows} rows and {columns} columns, beyond the limit of {limit} cells. "
                "Delete any stray cell far from it, or copy only the columns you need into a new file.",
                rows=figure(rows),
                columns=figure(columns),
                limit=figure(MAX_CELLS),
            )
        )


def too_large_together() -> TooLarge:
    """Return the refusal of a sheet that is within the limits alone, but not with the others."""
    return TooLarge(
        say(
            "The sheets together span more than the limit of {limit} cells. "
            "Copy only the table you need into a new file.",
            limit=figure(MAX_CELLS),
        )
    )
