"""What every model is built from: declared parameters, the base class, solvers and biodemography."""
