"""What views, jobs and commands call to judge, correct and analyse stored boreholes."""
