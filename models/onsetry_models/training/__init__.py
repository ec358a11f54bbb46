"""From a job folder to fitted, exported networks."""
