"""How the user wants entries verified."""

from typing import NamedTuple

FRONT_END_SECONDS = 4.0  # at least, or under a short limit the Rust models would never get into the cache


class Settings(NamedTuple):
    engine: str = "auto"
    timeout: float = 60.0  # for each entry
    overflow: bool | None = None  # by default a failure in a crate, and not in a single file
    invariants: bool = False
    jobs: int | None = None  # entries at a time; by default one for each core
    remarks: bool = True  # whether to look for warnings and to decide covers
    termination: bool = False  # every run must end
    progress: str | None = None  # a function that every endless run must call again and again
    cache: bool = True  # for a crate
    scheduler: str | None = None  # of a Dask cluster, which runs the races
