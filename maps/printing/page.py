"""What every A3 page of a print has: a banner with its title, and a footer with the edition's facts and sources."""

from ekijoka.text import Text, untranslated
from maps.printing.column import Column
from maps.printing.content import PrintContent
from maps.printing.paper import NAVY, WHITE, Box, Paper

BODY = Box(left=10, bottom=23, right=410, top=272)  # between the banner and the footer
GUTTER = 6

_WIDTH = 420
_HEIGHT = 297
_BANNER = BODY._replace(bottom=275, top=289)
_FOOTER = BODY._replace(bottom=7, top=21)
_DRAFT_RED = "#c00000"
_QR_SIDE = 24


def start_document(content: PrintContent, subject: Text, language: str) -> Paper:
    """Return an empty A3 document in landscape."""
    return Paper(_WIDTH, _HEIGHT, f"{_build_title(content, language)} {subject.in_language(language)}", language)


def _build_title(content: PrintContent, language: str) -> str:
    map_name = Text("液状化ハザードマップ", "Liquefaction hazard map").in_language(language)
    title = f"{content.imprint.city} {map_name}".strip()
    if content.about.is_demo:
        title += Text("（デモ・架空の町）", " (demo: an invented town)").in_language(language)
    return title


def draw_banner_and_footer(paper: Paper, content: PrintContent, subject: Text | str) -> None:
    """Draw the banner, with what this page shows on its right, and the footer. A draft is marked 案."""
    paper.draw(paper.rectangle(_BANNER), fill=NAVY)
    left = _BANNER.left + 5
    if content.imprint.is_draft:
        left = _draw_draft_mark(paper, left=_BANNER.left + 2) + 4
    paper.write_heading(left, _BANNER.bottom + 4.2, _build_title(content, paper.language), 7.5, 205, colour=WHITE)
    paper.write_heading(
        _BANNER.right - 5, _BANNER.bottom + 4.9, paper.localise(subject), 5.5, 150, colour=WHITE, anchor="end"
    )

    facts = "　｜　".join(paper.localise(fact) for fact in _list_facts(content))
    Column.filling(paper, _FOOTER).add_paragraph(facts, size=2.6, max_height=_FOOTER.height)


def _draw_draft_mark(paper: Paper, left: float) -> float:
    """Draw the mark of a draft on the banner, and return its right edge."""
    words = paper.localise(Text("案", "案 DRAFT"))
    size = 7
    mark = Box(left, _BANNER.bottom + 2, left + paper.text_width(words, size) + 7, _BANNER.top - 2)
    paper.draw(paper.rectangle(mark), fill=WHITE, stroke=_DRAFT_RED, width=0.8)
    paper.write_centred(mark, words, size, _DRAFT_RED, bold=True)
    return mark.right


def _list_facts(content: PrintContent) -> list[Text]:
    about = content.about
    imprint = content.imprint
    date = about.date
    facts = [
        Text(
            f"第{about.edition}版（{date.year}年{date.month}月{date.day}日時点のデータ）",
            f"Edition {about.edition}, with the data of {date}",
        ),
        Text(
            "国土交通省の「液状化ハザードマップ作成の手引き」に基づき作成",
            "Made following MLIT's guidance on liquefaction hazard maps",
        ),
        about.scenario.earthquake(),
        about.scenario.method.full_name(),
        about.book.defaults_statement(),
    ]
    if imprint.credits:
        facts.append(Text(f"出典: {imprint.credits}", f"Sources: {imprint.credits}"))
    if content.ground.base_map and imprint.base_map_credit:
        credit = imprint.base_map_credit
        facts.append(Text(f"背景地図: {credit}（白黒に加工して使用）", f"Base map: {credit} (turned to grey)"))
    if imprint.approval:
        facts.append(untranslated(imprint.approval))
    if imprint.contact:
        facts.append(Text(f"お問い合わせ: {imprint.contact}", f"Contact: {imprint.contact}"))
    return facts


def add_web_address(column: Column, content: PrintContent) -> None:
    """Add a QR code of the web map with its address, if the city has given one."""
    address = content.imprint.web_address
    if not address:
        return
    box = column.take(_QR_SIDE)
    column.paper.draw_qr_code(address, box._replace(right=box.left + _QR_SIDE))
    beside = Column.filling(column.paper, box._replace(left=box.left + _QR_SIDE + 1, top=box.top - 3))
    invitation = Text(
        "ウェブ版では、住所から調べたり、拡大したりできます。", "On the web, you can look up an address and zoom in."
    )
    beside.add_paragraph(invitation, size=3, max_height=9)
    beside.add_paragraph(address, size=2.6, max_height=beside.y - box.bottom)
