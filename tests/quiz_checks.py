"""Do a printed quiz as a careful student would, by running the code that is on the page."""

import ast
import html
import re
import sys


def code_in(markup):
    return [html.unescape(text) for text in re.findall("<code>(.*?)</code>", markup)]


def namespace_of(source):
    names = {"__name__": "__main__", "inf": float("inf")}
    exec(source, names)
    return names


def call_in(names, call):
    """The page gives arguments by the problem's names, which need not be the student's."""
    function, _, arguments = call.partition("(")
    return names[function](*eval(f"dict({arguments}", names).values())


def check_cells(source, question):
    table, call = code_in(question.html)
    names, at_the_end = namespace_of(source), {}

    def keep_variables(frame, event, _):
        if event == "return" and f", in {frame.f_code.co_name}," in question.html:
            at_the_end.update(frame.f_locals)

    sys.setprofile(keep_variables)
    try:
        call_in(names, call)
    finally:
        sys.setprofile(None)
    for answer in code_in(question.answer_html):
        spot, _, value = answer.replace("−", "-").replace("∞", "inf").partition(" = ")
        if isinstance((names | at_the_end)[table], dict):
            spot = spot.replace("][", ", ")
        assert eval(spot, names | at_the_end) == eval(value, names), answer


def check_change(source, quiz, question):
    new, *calls = code_in(question.html)
    lines = list(quiz.listing.lines.values())
    at = int(re.search(r"at line (\d+)", question.html)[1]) - 1
    statements = [
        node for node in ast.walk(ast.parse("\n".join(lines))) if isinstance(node, ast.stmt)
    ]
    statement = max(
        (node for node in statements if node.lineno <= at + 1), key=lambda node: node.lineno
    )
    last = statement.body[0].lineno - 1 if hasattr(statement, "body") else statement.end_lineno
    first = statement.lineno - 1
    lines[first:last] = [re.match(r"\s*", lines[first])[0] + new]
    before, after = namespace_of(source), namespace_of("\n".join([source, *lines]))
    key = dict(
        zip(re.findall("([ABC]) fails", question.answer_html), code_in(question.answer_html))
    )
    assert 0 < len(key) < len(calls) == 3
    for label, call in zip("ABC", calls):
        right, got = call_in(before, call), call_in(after, call)
        if label in key:
            assert right != got == eval(key[label], after)
        else:
            assert len(got) == len(right) if isinstance(right, str) else got == right
