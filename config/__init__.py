"""The project: settings, routes, accounts, the `ekijoka` command, and what runs the service."""

import gc

# Every process starts here, and its imports make some 200,000 objects that stay. At Python's own threshold of 700,
# the garbage collector spends a tenth of the start-up on scanning them.
gc.set_threshold(20_000)
