from django.urls import include, path

from valuation.reports.views import analyses, reports, sample_life

app_name = "reports"

of_one_run = [
    path("funding/", analyses.funding_page, name="funding"),
    path("accounts/", analyses.accounts_page, name="accounts"),
    path("accounts/enter/", analyses.enter_accounts, name="accounts-enter"),
    path("movement/", analyses.movement_page, name="movement"),
    path("movement/explain/", analyses.explain_movement, name="movement-explain"),
    path("what-if/", analyses.what_if_page, name="what-if"),
    path("what-if/sensitivities/", analyses.start_sensitivities, name="sensitivities"),
    path("what-if/new/", analyses.new_scenario, name="scenario-new"),
    path("what-if/<int:number>/delete/", analyses.delete_scenario, name="scenario-delete"),
    path("cash-flows/", analyses.cash_flows_page, name="cash-flows"),
    path("analyses/<int:number>/progress/", analyses.progress, name="analysis-progress"),
    path("reports/", reports.index, name="reports"),
    path("reports/prepare/", reports.prepare, name="prepare"),
    path("reports/<int:number>/progress/", reports.progress, name="report-progress"),
    path("reports/<int:number>/file/", reports.file, name="file"),
    path("members/<int:position>/", sample_life.page, name="sample-life"),
    path("members/<int:position>/workbook/", sample_life.workbook, name="sample-workbook"),
]

urlpatterns = [path("runs/<int:pk>/", include(of_one_run))]
