"""What batches and blocks share: a connection to a Dask cluster, and waiting for a result."""

from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from typing import Any

from ... import progress
from ...errors import InputError, KenzopyError, MissingExtraError

CONNECT_SECONDS = 10
DEAD_WORKER = "its worker died each time that it was tried, perhaps for lack of memory"


def result_of(future: Any) -> Any:
    """Waits in short steps, since a time limit cannot interrupt a thread that sleeps."""
    while not future.done():
        with suppress(TimeoutError):
            return future.result(timeout=0.2)
    return future.result()


@contextmanager
def connected(address: str) -> Iterator[tuple[Any, int]]:
    """A client of the scheduler, and the number of threads that its workers have now."""
    try:
        import distributed
    except ImportError:
        raise MissingExtraError("a Dask scheduler", "cluster") from None

    try:
        client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from error
    try:
        threads = sum(client.nthreads().values())
        if not threads:
            progress.notice(f"waiting for a worker to join the scheduler at {address}")
        yield client, threads
    except KenzopyError:
        raise
    except ModuleNotFoundError as error:
        raise KenzopyError(f"the workers of {address} cannot run the job: {error}") from error
    except Exception as error:  # Dask has a class of error for each moment at which this happens
        if isinstance(error, OSError | CancelledError) or client.status != "running":
            raise KenzopyError(f"the Dask scheduler at {address} was lost in mid-run") from error
        raise
    finally:
        client.close()
