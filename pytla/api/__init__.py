"""What the package exports, and the jobs from which both that and the command line are built."""
