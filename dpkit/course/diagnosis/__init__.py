"""Why an answer is wrong. Start with report.py, which tries the diagnoses in turn."""
