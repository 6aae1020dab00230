"""The app that makes editions of the hazard map from judged boreholes, and shows them to residents."""
