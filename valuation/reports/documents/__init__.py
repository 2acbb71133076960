"""The files that are made of a run. A writer takes the run, an open file, and a function that hears its progress."""

from valuation.reports.documents import actuarial_report, disclosures, workbook
from valuation.reports.models import ReportKind

WRITERS = {
    ReportKind.ACTUARIAL.value: actuarial_report.write,
    ReportKind.DISCLOSURES.value: disclosures.write,
    ReportKind.WORKBOOK.value: workbook.write,
}
