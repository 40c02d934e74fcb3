"""The categories of warnings, so that a user can filter them."""


class ModelWarning(UserWarning):
    """Some of a model could not be read, or was read on an assumption, or was not matched."""


class PointFileWarning(UserWarning):
    """Something in a point file is suspect, or is left out of the output."""
