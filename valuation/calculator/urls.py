from django.urls import path

from valuation.calculator.views import pages, results, saved

app_name = "calculator"
urlpatterns = [
    path("about/", pages.about, name="about"),
    path("methods/", pages.methods, name="methods"),
    path("methods/<slug:slug>/", pages.method, name="method"),
    path("studies/", pages.studies, name="studies"),
    path("studies/<slug:slug>/", pages.study, name="study"),
    path("calculator/", results.result, name="result"),
    path("calculator/by-age/", results.by_age, name="by-age"),
    path("calculator/working/", results.working, name="working"),
    path("calculator/amendment/", results.amendment, name="amendment"),
    path("calculator/exit-ages/", results.exit_ages, name="exit-ages"),
    path("calculator/calculation.xlsx", results.excel, name="excel"),
    path("calculator/exit-ages.xlsx", results.exit_age_excel, name="exit-age-excel"),
    path("calculator/valuation.json", results.valuation_file, name="valuation-file"),
    path("calculator/saved/", saved.history, name="saved"),
    path("calculator/saved/new/", saved.save, name="save"),
    path("calculator/saved/<int:pk>/delete/", saved.delete, name="delete"),
]
