"""What the package raises and warns with."""


class PatchworkError(Exception):
    """A run has failed, or the engine could not be started."""

    __module__ = "patchworksim"


class InputError(PatchworkError, ValueError):
    """A scenario, a run folder or an argument is at fault."""

    __module__ = "patchworksim"


class PatchworkWarning(UserWarning):
    """A result may not mean what you think."""

    __module__ = "patchworksim"
