"""What learners see: each topic's controls, plots and read-outs, and the lesson page."""
