# SPDX-License-Identifier: LGPL-3.0-or-later
"""Prints "passed NAME" or "failed NAME" for each test case in Meson's JSON logs.

Meson itself counts test programs, each of which holds many cases. Skipped cases are left out.
"""

import json
import re
import sys
from collections.abc import Iterator
from pathlib import Path

CASE = re.compile(r"^(not )?ok\b[ \d]*(.*)", re.MULTILINE)
SKIPPED = re.compile(r"#\s*skip", re.IGNORECASE)


def list_cases(program: str, result: str, output: str) -> Iterator[str]:
    cases = [(bool(failed), name) for failed, name in CASE.findall(output)
             if not SKIPPED.search(name)]
    for failed, name in cases:
        yield f"{'failed' if failed else 'passed'} {program}: {name}"
    # A crash or a timeout leaves no line of its own.
    if result not in ("OK", "SKIP") and not any(failed for failed, _ in cases):
        yield f"failed {program}: {result}"


def main() -> None:
    for log in filter(Path.exists, map(Path, sys.argv[1:])):
        for line in log.read_text(encoding="utf-8").splitlines():
            test = json.loads(line)
            for case in list_cases(test["name"], test["result"], test.get("stdout") or ""):
                print(case)


if __name__ == "__main__":
    main()
