"""The teacher's side: handouts, worksheets, and marking a class. Start with whole_class.py."""
