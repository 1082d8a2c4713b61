"""Brings the contact list that a county keeps in a spreadsheet into its region file."""
