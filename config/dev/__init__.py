"""`./run dev`: the demo, served so that a change to the code shows at once. It needs the `test` extra."""
