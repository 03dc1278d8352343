"""A class: the work that learners send, and the pages on which the teacher sees it."""
