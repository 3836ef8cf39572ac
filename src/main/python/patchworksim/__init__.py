"""Patchwork from Python: stochastic populations in space.

>>> import patchworksim as pw
>>> result = pw.run("islands", set={"parameters.emigration": 0.2}, seed=1)
>>> result.outcomes  # a pandas DataFrame

The engine runs in one Java process, which the first call starts.
"""

from ._commands import Check, Theory, check, examples, open, resume, run, theory
from ._errors import InputError, PatchworkError, PatchworkWarning
from ._report import Report
from ._result import Result

__all__ = [
    "Check",
    "InputError",
    "PatchworkError",
    "PatchworkWarning",
    "Report",
    "Result",
    "Theory",
    "check",
    "examples",
    "open",
    "resume",
    "run",
    "theory",
]
