"""Telling people how a run ended.

job       whose run it is, and whom to tell
message   the one message of a run, if it has news
send      its delivery, through Apprise
"""
