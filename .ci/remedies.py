"""List the errors, warnings and notes of advice that no test of remedies reaches.

Run it from the root of a checkout. With --all, it lists every one of them.
"""

import ast
import re
import sys
from collections.abc import Iterator
from pathlib import Path

import coverage
import pytest

# A sentence or a clause that tells the user what to do.
VERBS = "add|check|compare|correct|drop|exclude|fit|give|keep|leave|pass|select|use"
ADVICE = re.compile(rf"(^|[.:;,] )({VERBS}) .*\.", re.IGNORECASE)


def is_message(statement: ast.stmt) -> bool:
    """Tell whether a statement raises an error, warns, or words some advice."""
    match statement:
        case ast.Raise(ast.Call(ast.Name("NotImplementedError" | "KeyError"))):
            return has_advice(statement)
        case ast.Raise(ast.Call()) | ast.Expr(ast.Call(ast.Name("warn"))):
            return True
        case ast.Return() | ast.Assign() | ast.AugAssign() | ast.Expr(ast.Call()):
            return has_advice(statement)
    return False


def has_advice(statement: ast.stmt) -> bool:
    """Tell whether some text in a statement tells the user what to do."""
    return any(
        ADVICE.search(ast.unparse(node).lstrip("f'\""))
        for node in ast.walk(statement)
        if isinstance(node, ast.JoinedStr | ast.Constant)
    )


def messages(path: Path) -> Iterator[ast.stmt]:
    """Yield the messages of a source file."""
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.stmt) and is_message(node):
            yield node


def main() -> int:
    """Run the tests of remedies, and return a status of 1 if they miss a message."""
    measured = coverage.Coverage(data_file=None, include="tsfilters/*")
    with measured.collect():
        failed = pytest.main(["-q", *map(str, Path("tests").glob("test_remedies_*"))])
    count = missed = 0
    for path in sorted(Path("tsfilters").rglob("*.py")):
        reached = measured.get_data().lines(str(path.resolve())) or []
        for statement in messages(path):
            count += 1
            missed += statement.lineno not in reached
            if "--all" in sys.argv or statement.lineno not in reached:
                print(f"{path}:{statement.lineno}: {ast.unparse(statement)}")
    print(f"The tests reach {count - missed} of {count} messages.")
    return int(bool(failed or missed))


if __name__ == "__main__":
    sys.exit(main())
