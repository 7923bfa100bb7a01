"""The one error that bad input raises."""


class InputError(ValueError):
    """Input that cannot be used. Its message is one line: the file, the place and the mend."""
