"""Scenes, in which individual insects live out a model. docs/architecture.md says how to add one."""
