"""Write the Excel template: a sheet to fill in, an example, and a guide to the columns."""

import io

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from boreholes.readers.table.reader import TEMPLATE_EXAMPLE_PREFIX, TEMPLATE_GUIDE_SHEET
from ekijoka.text import Text

# The cells of one row that are filled, by their headings.
_ExampleRow = dict[str, str | float]

# The headings from left to right, each with its explanation in the guide.
_COLUMN_GUIDE = {
    "孔名": Text("必須。ボーリングごとに最初の行だけで構いません。", "Needed, in the first row of each borehole."),
    "緯度": Text("必須。世界測地系。34.25 でも 34度15分00秒 でも構いません。", "Needed. JGD2011: 34.25, or 34°15′00″."),
    "経度": Text("必須。", "Needed."),
    "地下水位(m)": Text("地表からの深さ。1.5 または GL-1.5。", "Depth below ground: 1.5, or GL-1.5."),
    "下端深度(m)": Text(
        "その行の地層の下端。地層ごとに最初の行に書きます。", "Of the row's stratum, in its first row."
    ),
    "土質名": Text("柱状図のとおりに書きます。", "As the log names it."),
    "成因": Text("盛土・沖積層・洪積層。分からなければ空欄。", "Fill, alluvial or old. Blank if not known."),
    "深度(m)": Text("試験区間の中央。試験のない地層は空欄。", "The middle of the test. Blank for an untested stratum."),
    "N値": Text(
        "標準貫入試験。50/12、自沈、貫入不能 とも書けます。",
        "SPT. Also 50/12, 自沈 (sank) or 貫入不能 (refusal).",
    ),
    "貫入深さ(m)": Text(
        "スクリューウエイト貫入試験では、深度の代わりに各区間の下端を書きます。",
        "Screw weight sounding: the end of each step.",
    ),
    "Wsw(kN)": Text("同じく、荷重。N値の代わりに書きます。", "Its load, in place of N."),
    "Nsw": Text("同じく、1 m当たりの半回転数。", "Its half turns a metre."),
    "qt(MPa)": Text("コーン貫入試験の先端抵抗。N値の代わりに書きます。", "Cone test, in place of N."),
    "単位体積重量(kN/m3)": Text(
        "ここから右は、測った値があるときだけ書きます。", "From here on, only what was measured."
    ),
    "細粒分含有率(%)": Text("", "Fines content."),
    "粘土分含有率(%)": Text("", "Clay content."),
    "塑性指数": Text("非塑性は NP。", "Plasticity index; NP for none."),
    "D50(mm)": Text("", ""),
    "D10(mm)": Text("", ""),
}
_LAST_FORMATTED_ROW = 2000  # more rows can be filled in
_TEXT_HEADINGS = ("孔名", "N値")  # formatted as text, or Excel would turn 1-2 and 50/12 into dates
# Widths are in half-width characters.
_WIDE_HEADINGS = ("緯度", "経度", "土質名")  # their values are much longer than they are
_WIDE_COLUMN_WIDTH = 17
_COLUMN_PADDING = 6
_GUIDE_COLUMN_WIDTHS = {"A": 24, "B": 64, "C": 60}

# Both examples are invented, and lie on the open sea.
_EXAMPLE_BORING: list[_ExampleRow] = [
    {
        "孔名": f"{TEMPLATE_EXAMPLE_PREFIX}1",
        "緯度": 34.25,
        "経度": 137.7,
        "地下水位(m)": 1.2,
        "下端深度(m)": 0.8,
        "土質名": "盛土（砂礫）",
        "成因": "盛土",
    },
    {
        "下端深度(m)": 4.8,
        "土質名": "細砂",
        "成因": "沖積層",
        "深度(m)": 1.3,
        "N値": "4",
        "単位体積重量(kN/m3)": 18.5,
        "細粒分含有率(%)": 12,
        "粘土分含有率(%)": 3,
        "塑性指数": "NP",
        "D50(mm)": 0.2,
        "D10(mm)": 0.06,
    },
    {"深度(m)": 2.3, "N値": "3"},
    {"深度(m)": 3.3, "N値": "6"},
    {"深度(m)": 4.3, "N値": "7"},
    {
        "下端深度(m)": 6.9,
        "土質名": "粘土",
        "成因": "沖積層",
        "深度(m)": 5.3,
        "N値": "自沈",
        "単位体積重量(kN/m3)": 16,
        "細粒分含有率(%)": 95,
        "粘土分含有率(%)": 48,
        "塑性指数": 32,
    },
    {"深度(m)": 6.3, "N値": "2/35"},
    {"下端深度(m)": 8.3, "土質名": "砂礫", "成因": "洪積層", "深度(m)": 7.3, "N値": "42"},
    {"深度(m)": 8.2, "N値": "50/12"},
]


def _example_sounding() -> list[_ExampleRow]:
    """Return a screw weight sounding of 10 m in steps of 0.25 m, which is soft to 2 m and then grows firmer."""
    first_row: _ExampleRow = {
        "孔名": f"{TEMPLATE_EXAMPLE_PREFIX}2",
        "緯度": "34度15分10秒",
        "経度": "137度42分05秒",
        "地下水位(m)": "GL-0.9m",
        "下端深度(m)": 10,
        "土質名": "砂質土",
        "貫入深さ(m)": 0.25,
        "Wsw(kN)": 1.0,
        "Nsw": 8,
    }
    rows = [first_row]
    last_soft_step = 8
    for step in range(2, 41):
        load_kn = 0.75 if step < last_soft_step else 1.0
        nsw = max(step - last_soft_step, 0) * 4
        rows.append({"貫入深さ(m)": step / 4, "Wsw(kN)": load_kn, "Nsw": nsw})
    return rows


def build_template_xlsx() -> bytes:
    """Return the template as the content of an XLSX file."""
    workbook = Workbook()
    workbook.remove(workbook.worksheets[0])
    _write_table(workbook.create_sheet("入力"), [])
    _write_table(workbook.create_sheet("記入例"), _EXAMPLE_BORING + _example_sounding())
    _write_guide(workbook.create_sheet(TEMPLATE_GUIDE_SHEET))
    stream = io.BytesIO()
    workbook.save(stream)
    return stream.getvalue()


def _write_table(sheet: Worksheet, rows: list[_ExampleRow]) -> None:
    headings = list(_COLUMN_GUIDE)
    sheet.append(headings)
    for row in rows:
        sheet.append([row.get(heading) for heading in headings])

    letters = {heading: get_column_letter(number) for number, heading in enumerate(headings, 1)}
    for heading, letter in letters.items():
        _style_heading(sheet, heading, letter)
    for heading in _TEXT_HEADINGS:
        for (cell,) in sheet[_data_range(letters[heading])]:
            cell.number_format = "@"
    origin_choices = DataValidation(type="list", formula1='"盛土,沖積層,洪積層"', allow_blank=True)
    origin_choices.add(_data_range(letters["成因"]))
    sheet.add_data_validation(origin_choices)
    sheet.freeze_panes = "B2"


def _style_heading(sheet: Worksheet, heading: str, letter: str) -> None:
    cell = sheet[f"{letter}1"]
    cell.font = Font(bold=True, color="FFFFFF")
    cell.fill = PatternFill("solid", fgColor="0017C1")
    cell.alignment = Alignment(horizontal="center")
    sheet.column_dimensions[letter].width = _column_width(heading)


def _column_width(heading: str) -> int:
    if heading in _WIDE_HEADINGS:
        return _WIDE_COLUMN_WIDTH
    # In CP932, a full-width character takes two bytes and a half-width one takes one.
    return len(heading.encode("cp932")) + _COLUMN_PADDING


def _data_range(letter: str) -> str:
    """Return the range of a column's formatted cells under its heading, such as A2:A2000."""
    return f"{letter}2:{letter}{_LAST_FORMATTED_ROW}"


def _write_guide(sheet: Worksheet) -> None:
    sheet.append(["「入力」シートに、試験1回につき1行を書きます。記入例のシートは残したままで構いません。"])
    sheet.append(["Fill in the sheet 入力, one row a test. The example may stay."])
    sheet.append([])
    for heading, explanation in _COLUMN_GUIDE.items():
        sheet.append([heading, explanation.ja, explanation.en])
    for letter, width in _GUIDE_COLUMN_WIDTHS.items():
        sheet.column_dimensions[letter].width = width
