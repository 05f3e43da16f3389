"""One module for each statement or step of the paper."""
