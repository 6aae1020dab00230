"""The forms of the staff's and engineers' pages."""
