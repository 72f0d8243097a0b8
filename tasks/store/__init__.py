"""The store. It takes tables to write, and knows nothing of the stages that make them.

layout      its files, and how they are opened and replaced
schema      its format: migrations, views and comments, from sql/
warehouse   the one writer
snapshot    the readers
lock        who may write
prune       retention
"""
