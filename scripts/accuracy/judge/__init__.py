"""Scores an inventory's aliases against the running interpreter. It shares no code with objinv.

An alias is right when its name, and a documented name at the same URL, are one object at run time.
"""
