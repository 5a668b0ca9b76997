"""The checks and conversions of what users pass: arguments, fields, matrices and words."""
