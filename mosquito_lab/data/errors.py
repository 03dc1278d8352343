"""What is raised when a file cannot be used as it stands."""

from dataclasses import dataclass

IN_CODE = " In Python, "
"""Starts the end of a message that says how a program would answer it. A page leaves that part out."""


@dataclass(frozen=True)
class Question:
    """A choice that only the file's owner can make.

    Attributes
    ----------
    option : str
        The keyword of the fit that settles it: call the fit again with ``{option: value}``.
    prompt : str
        The question, in plain words.
    choices : dict
        Each possible value, with the label to show for it.
    """

    option: str
    prompt: str
    choices: dict[str, str]


class DataError(ValueError):
    """Data that cannot be used, with the cause in plain sentences.

    Attributes
    ----------
    question : Question or None
        Set when the file is ambiguous and one option settles it.
    """

    def __init__(self, message: str, question: Question | None = None) -> None:
        super().__init__(message)
        self.question = question


def check_option(name: str, value: str | None, allowed: tuple[str, ...]) -> None:
    """Refuse an option that is set to none of its allowed values."""
    if value is not None and value not in allowed:
        raise DataError(f"The option {name} must be {' or '.join(map(repr, allowed))}, not {value!r}.")
