"""Read our table of boreholes from CSV, TSV or XLSX, as offices save and type it.

`reader.read` is the way in. Take this sheet:

    孔名,B-1,緯度,36.06,経度,136.22      a row of titles
    下端深度,土質名,深度,N値             the header
    m,,m,回                              its second row
    3.0,細砂,1.3,4                       data
    ,〃,2.3,50/12                        data

It becomes a Log in five steps.

1. **Bytes to Rows.** `sheets` opens the file, through `delimited` or `workbook`, and gives each `Sheet` as
   `Row`s of text. Nothing has a meaning yet.
2. **Rows to Lines.** `header_search` goes down the rows and decides what each one is. `title_block` reads the
   titles, `mentions` the free text, `multirow_headers` merges the rows of a header, and `headings` recognises each
   of its cells as a `Column`. `column_choice` drops the headings that may mislead, and `layout` records where the
   others stand. Each row of data then becomes a `Line`: all that its cells and the titles state of each fact.
3. **Lines to boreholes.** `grouping` leaves out totals and notes, and collects the lines that have one name and
   one position. `site` reads that position.
4. **Lines to values.** `depths` and `penetration` read each line's depths and test, and `parsed_lines`, `fines`
   and `plasticity` its soil and lab values. They ask the line for a column's value, which `cells` or `keywords`
   parses in the unit that `units` finds: `50/12` becomes an N of 50. The line compares the statements of a fact
   that has several.
5. **Values to a Log.** `strata` groups the lines into strata, and `log_builder` puts the Log together, with the
   `water_readings` and `remarks`. It remembers the line of each part, so that a later finding can name its cell.

A `InputError` in steps 1 and 2 costs the sheet, or the file if that cannot be opened. One in the later steps costs
only its borehole. Whatever is assumed or left unread gets a warning.

To accept                              change
    another name for a column          `columns.COLUMN_NAMES`
    another unit in a header           `units.COLUMN_UNITS`
    another way to type a value        its function in `cells` or `keywords`
    another form of title              `title_block`
    a header over two or three rows    `multirow_headers._merge_cells`
    another kind of row                `header_search._SheetScanner._read_row`
    a new column                       `columns`, and then `penetration`, `parsed_lines` or `site` to read it

Two modules stand aside from this path. `template` writes the Excel template, and `plain_table` reads the simple
tables of other apps, with which it shares only step 1.
"""
