"""Databases made by released versions. None may ever be changed or removed: add another beside them."""
