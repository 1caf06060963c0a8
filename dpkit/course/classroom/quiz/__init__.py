"""A quiz for each student on the function that they handed in. Start with class_quiz.py."""
