"""The Voila launcher, its page template and the landing page."""
