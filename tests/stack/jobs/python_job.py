"""A PySpark job whose workers each hold 700 MiB outside the heap."""

import time

from pyspark import SparkContext


def hold(_task: int) -> int:
    held = b"x" * (700 << 20)
    time.sleep(12)
    return len(held)


SparkContext().parallelize(range(3), 3).map(hold).sum()
