"""The teacher's side: handouts, worksheets, and marking a class."""
