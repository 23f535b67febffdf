"""An incident's report, as one HTML page, a Word document or a workbook."""

from phraseology.report.contents import Basis, Line, Remark, Report
from phraseology.report.wording import Worded

__all__ = ["MEDIA_TYPES", "Basis", "Line", "Remark", "Report", "render"]

_OFFICE = "application/vnd.openxmlformats-officedocument"
MEDIA_TYPES = {
    "html": "text/html",
    "docx": f"{_OFFICE}.wordprocessingml.document",
    "xlsx": f"{_OFFICE}.spreadsheetml.sheet",
}


def render(report: Report, format: str, lang: str, *, with_sound: bool = False) -> bytes:
    """The file in one of MEDIA_TYPES. Only HTML can hold sound."""
    worded = Worded(report, lang)
    # Each library is loaded only for its own format.
    if format == "docx":
        from phraseology.report.document import write_document

        return write_document(worded)
    if format == "xlsx":
        from phraseology.report.workbook import write_workbook

        return write_workbook(worded)
    from phraseology.report.page import write_page

    return write_page(worded, with_sound)
