"""The Excel template: a sheet to fill in, an example, and what each column means."""

import io
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from boreholes.readers.table.reader import GUIDE_SHEET

_ROWS = 2000  # that get a format; more can be filled in
_COLUMNS = {
    "孔名": ("必須。ボーリングごとに最初の行だけで構いません。", "Needed, in the first row of each borehole."),
    "緯度": ("必須。世界測地系。34.25 でも 34度15分00秒 でも構いません。", "Needed. JGD2011: 34.25, or 34°15′00″."),
    "経度": ("必須。", "Needed."),
    "地下水位(m)": ("地表からの深さ。1.5 または GL-1.5。", "Depth below ground: 1.5, or GL-1.5."),
    "下端深度(m)": ("その行の地層の下端。地層ごとに最初の行に書きます。", "Of the row's stratum, in its first row."),
    "土質名": ("柱状図のとおりに書きます。", "As the log names it."),
    "成因": ("盛土・沖積層・洪積層。分からなければ空欄。", "Fill, alluvial or old. Blank if not known."),
    "深度(m)": ("試験区間の中央。試験のない地層は空欄。", "The middle of the test. Blank for an untested stratum."),
    "N値": (
        "標準貫入試験。50/12、自沈、貫入不能 とも書けます。",
        "SPT. Also 50/12, 自沈 (sank) or 貫入不能 (refusal).",
    ),
    "貫入深さ(m)": (
        "スクリューウエイト貫入試験では、深度の代わりに各区間の下端を書きます。",
        "Screw weight sounding: the end of each step.",
    ),
    "Wsw(kN)": ("同じく、荷重。N値の代わりに書きます。", "Its load, in place of N."),
    "Nsw": ("同じく、1 m当たりの半回転数。", "Its half turns a metre."),
    "qt(MPa)": ("コーン貫入試験の先端抵抗。N値の代わりに書きます。", "Cone test, in place of N."),
    "単位体積重量(kN/m3)": ("ここから右は、測った値があるときだけ書きます。", "From here on, only what was measured."),
    "細粒分含有率(%)": ("", "Fines content."),
    "粘土分含有率(%)": ("", "Clay content."),
    "塑性指数": ("非塑性は NP。", "Plasticity index; NP for none."),
    "D50(mm)": ("", ""),
    "D10(mm)": ("", ""),
}
_: None = None
# Invented, and on open sea.
_EXAMPLE: list[list[Any]] = [
    ["記入例-1", 34.25, 137.7, 1.2, 0.8, "盛土（砂礫）", "盛土"],
    [_, _, _, _, 4.8, "細砂", "沖積層", 1.3, "4", _, _, _, _, 18.5, 12, 3, "NP", 0.2, 0.06],
    [_, _, _, _, _, _, _, 2.3, "3"],
    [_, _, _, _, _, _, _, 3.3, "6"],
    [_, _, _, _, _, _, _, 4.3, "7"],
    [_, _, _, _, 6.9, "粘土", "沖積層", 5.3, "自沈", _, _, _, _, 16, 95, 48, 32],
    [_, _, _, _, _, _, _, 6.3, "2/35"],
    [_, _, _, _, 8.3, "砂礫", "洪積層", 7.3, "42"],
    [_, _, _, _, _, _, _, 8.2, "50/12"],
    ["記入例-2", "34度15分10秒", "137度42分05秒", "GL-0.9m", 10, "砂質土", _, _, _, 0.25, 1.0, 8],
    *([*[_] * 9, step / 4, 0.75 if step < 8 else 1.0, max(step - 8, 0) * 4] for step in range(2, 41)),
]


def template_xlsx() -> bytes:
    book = Workbook()
    book.remove(book.worksheets[0])
    _fill(book.create_sheet("入力"), [])
    _fill(book.create_sheet("記入例"), _EXAMPLE)
    guide = book.create_sheet(GUIDE_SHEET)
    guide.append(["「入力」シートに、試験1回につき1行を書きます。記入例のシートは残したままで構いません。"])
    guide.append(["Fill in the sheet 入力, one row a test. The example may stay."])
    guide.append([])
    for name, meanings in _COLUMNS.items():
        guide.append([name, *meanings])
    for letter, width in zip("ABC", (24, 64, 60), strict=True):
        guide.column_dimensions[letter].width = width
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


def _fill(sheet: Worksheet, rows: list[list[Any]]) -> None:
    sheet.append(list(_COLUMNS))
    for row in rows:
        sheet.append(row)
    letters = {name: get_column_letter(position) for position, name in enumerate(_COLUMNS, 1)}
    for name, letter in letters.items():
        heading = sheet[f"{letter}1"]
        heading.font = Font(bold=True, color="FFFFFF")
        heading.fill = PatternFill("solid", fgColor="0017C1")
        heading.alignment = Alignment(horizontal="center")
        sheet.column_dimensions[letter].width = (
            17 if name in ("緯度", "経度", "土質名") else len(name.encode("cp932")) + 6
        )
    for name in ("孔名", "N値"):  # as text, or Excel turns 1-2 and 50/12 into dates
        for (cell,) in sheet[f"{letters[name]}2:{letters[name]}{_ROWS}"]:
            cell.number_format = "@"
    origins = DataValidation(type="list", formula1='"盛土,沖積層,洪積層"', allow_blank=True)
    origins.add(f"{letters['成因']}2:{letters['成因']}{_ROWS}")
    sheet.add_data_validation(origins)
    sheet.freeze_panes = "B2"
