"""What typica raises, and the categories of its warnings."""


class Error(Exception):
    """The base of all failures. `file`, `line` and `column` give the place if there is one, counted from 1."""

    def __init__(
        self, message: str, *, file: str | None = None, line: int | None = None, column: int | None = None
    ) -> None:
        super().__init__(message)
        self.file, self.line, self.column = file, line, column


class InputError(Error, ValueError):
    """The data, a goal, a query or the value of an option is wrong."""


class LimitError(Error):
    """A limit or the timeout was reached. The message names the option that raises it."""


class NoModelError(Error):
    """The strict knowledge contradicts itself. The message has a minimal set of axioms that do."""


class IoError(Error, OSError):
    """Reading or writing a file failed."""


class MissingFileError(IoError, FileNotFoundError):
    """A file or its folder does not exist."""


class InternalError(Error):
    """A fault in typica itself."""


class TypicaWarning(UserWarning):
    """Something that you should know, although the work went on."""


class IgnoredAxiomWarning(TypicaWarning):
    """Axioms lie outside the logic, and were not reasoned with."""
