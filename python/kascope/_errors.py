"""The two forms of MemoryError that the compiled module raises."""


class RefusedForMemory(MemoryError, ValueError):
    """The work would need more memory than is available, so it was not begun."""


class FailedForMemory(MemoryError, OSError):
    """The system did not give the memory that the work asked for."""
