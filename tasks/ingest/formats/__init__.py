"""From bytes to cells.

table            what every format gives: a header and chunks of cells
encoding         a text file as UTF-8
delimited        CSV and the like
records          their quoting
row_shape        rows whose cells have moved: mended, or marked as faulty
header           which row is the header
json_lines       JSON Lines and arrays
workbook         Excel and OpenDocument
cell_formats     what only their markup tells: currencies, date formats, uncalculated formulas
"""
