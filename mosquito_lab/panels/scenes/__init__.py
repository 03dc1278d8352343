"""Scenes, in which individual insects live out a model. docs/scenes.md says how to add one."""
