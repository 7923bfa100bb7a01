"""The errors that reach a user as one line."""


class InputError(ValueError):
    """Input that cannot be used. Its message is one line: the file, the place and the mend."""


class Stopped(RuntimeError):
    """Work could not go on, through no fault in the input. Its message is one line."""
