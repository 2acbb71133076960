from django.urls import path

from valuation.plans.views import assumptions, benefits, plans

app_name = "plans"
urlpatterns = [
    path("plans/", plans.index, name="list"),
    path("plans/new/", plans.create, name="new"),
    path("plans/import/", plans.import_file, name="import"),
    path("plans/<int:pk>/", plans.detail, name="detail"),
    path("plans/<int:pk>/edit/", plans.edit, name="edit"),
    path("plans/<int:pk>/export/", plans.export_file, name="export"),
    path("plans/<int:pk>/history/", plans.history, name="history"),
    path("plans/<int:pk>/delete/", plans.delete, name="delete"),
    path("plans/<int:pk>/benefits/new/", benefits.create, name="benefit-new"),
    path("plans/<int:pk>/benefits/<int:number>/", benefits.edit, name="benefit-edit"),
    path("plans/<int:pk>/benefits/<int:number>/delete/", benefits.delete, name="benefit-delete"),
    path("assumptions/", assumptions.index, name="assumptions-list"),
    path("assumptions/new/", assumptions.create, name="assumptions-new"),
    path("assumptions/<int:pk>/", assumptions.detail, name="assumptions-detail"),
    path("assumptions/<int:pk>/edit/", assumptions.edit, name="assumptions-edit"),
    path("assumptions/<int:pk>/copy/", assumptions.copy, name="assumptions-copy"),
    path("assumptions/<int:pk>/history/", assumptions.history, name="assumptions-history"),
    path("assumptions/<int:pk>/delete/", assumptions.delete, name="assumptions-delete"),
]
