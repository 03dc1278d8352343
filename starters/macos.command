#!/bin/sh
# Double-click to open the lessons. The plain python3 comes last, because on a Mac it is often Apple's older one.
for python in python3.14 python3.13 python3.12 python3.11 python3; do
    if "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
        exec "$python" "$(dirname "$0")/start.py" "$@"
    fi
done
echo "The lessons need Python 3.11 or later. Install it from python.org, and then open this file again."
exit 1
