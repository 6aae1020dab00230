"""What views, jobs and commands call to store and change boreholes."""
