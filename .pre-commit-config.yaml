# These use the tools of the active environment, so they are the same versions as in CI.
repos:
  - repo: local
    hooks:
      - {id: ruff-check, name: ruff check, entry: ruff check --fix, language: system, types_or: [python, jupyter]}
      - {id: ruff-format, name: ruff format, entry: ruff format, language: system, types_or: [python, jupyter]}
      - {id: mypy, name: mypy, entry: mypy, language: system, types: [python], pass_filenames: false}
      - id: docs
        name: generated parts of the docs
        entry: python docs/generate.py
        language: system
        files: ^(docs|mosquito_lab)/
        pass_filenames: false
