# The examples and lessons are built into the programs, so that they run from anywhere.
