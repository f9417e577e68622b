# SPDX-License-Identifier: LGPL-3.0-or-later
"""Runs a Python test program's tests, each in a scratch folder, and reports in TAP."""

import os
import sys
import tempfile
import traceback


class Skip(Exception):
    pass


def main(namespace, after_each=lambda: None):
    """Runs the test_ functions in namespace, or those that the command line names."""
    tests = [test for name, test in namespace.items()
             if name.startswith("test_") and (name in sys.argv or len(sys.argv) == 1)]
    os.environ.update(LC_ALL="C.UTF-8", LANGUAGE="")
    failed = False
    print(f"1..{len(tests)}")
    for number, test in enumerate(tests, 1):
        with tempfile.TemporaryDirectory() as scratch:
            os.chdir(scratch)
            try:
                try:
                    test()
                finally:
                    after_each()
                print(f"ok {number} {test.__name__}", flush=True)
            except Skip as reason:
                print(f"ok {number} {test.__name__} # SKIP {reason}")
            except Exception:
                traceback.print_exc()
                print(f"not ok {number} {test.__name__}", flush=True)
                failed = True
            os.chdir("/")
    sys.exit(failed)
