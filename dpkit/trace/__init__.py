"""What a reader's own function reads and writes as it runs. Start with tracer.py."""
