"""Each lesson's stages and tasks. A module offers ``build()``, which returns its outline."""
