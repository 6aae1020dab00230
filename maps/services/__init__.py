"""What views, jobs and commands call to make, publish and serve editions."""
