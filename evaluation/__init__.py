"""The app that judges boreholes: it computes FL, the liquefaction indices and the rank, and serves the staff pages."""
