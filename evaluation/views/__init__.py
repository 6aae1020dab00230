"""The staff's and engineers' pages. A view parses the request, calls a service and renders a template."""
