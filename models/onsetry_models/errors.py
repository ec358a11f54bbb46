"""What the user can put right."""


class BadInputError(Exception):
    """The message is all that the user sees, so it names the value and the fix."""
