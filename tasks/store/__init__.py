"""The store. It takes tables to write, and knows nothing of the stages that make them.

layout      its files, and how they are opened and replaced
schema      its format: migrations and views from sql/, and what each table's rows belong to
warehouse   the one writer
publish     from the warehouse to the snapshot
snapshot    the readers
recovery    the notes that outlast a kill, or a restore from a backup
lock        who may write
outputs     the guard on the files that commands write
prune       retention, and pinned runs
"""
