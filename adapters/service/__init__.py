"""The running service. `service.py` wires the parts together."""
