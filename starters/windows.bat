@echo off
rem Double-click to open the lessons.
setlocal
if not exist "%~dp0start.py" (
    echo Extract the whole folder from its zip file, and then open this file again.
    pause
    exit /b 1
)
set "PYTHON="
set "CHECK=import sys; sys.exit(sys.version_info < (3, 11))"
py -3 -c "%CHECK%" >nul 2>nul && set "PYTHON=py -3"
if not defined PYTHON python -c "%CHECK%" >nul 2>nul && set "PYTHON=python"
if not defined PYTHON (
    echo The lessons need Python 3.11 or later. Install it from python.org, and then open this file again.
    pause
    exit /b 1
)
%PYTHON% "%~dp0start.py" %*
if errorlevel 1 pause
