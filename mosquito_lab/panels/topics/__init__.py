"""Each lesson's plots and read-outs. A module offers ``PANELS``: a builder for each stage."""
