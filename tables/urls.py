from django.urls import path

from tables.views import editing, uploading, viewing

app_name = "tables"
urlpatterns = [
    path("tables/", viewing.index, name="list"),
    path("tables/new/", editing.create, name="new"),
    path("tables/combine/", editing.combine, name="combine"),
    path("tables/upload/", uploading.upload, name="upload"),
    path("tables/upload/<int:pk>/", uploading.preview, name="preview"),
    path("tables/<int:pk>/", viewing.detail, name="detail"),
    path("tables/<int:pk>/commutation/", viewing.commutation, name="commutation"),
    path("tables/<int:pk>/compare/", viewing.compare, name="compare"),
    path("tables/<int:pk>/versions/", viewing.versions, name="versions"),
    path("tables/<int:pk>/history/", viewing.history, name="history"),
    path("tables/<int:pk>/export/csv/", viewing.export, {"ending": "csv"}, name="export-csv"),
    path("tables/<int:pk>/export/xlsx/", viewing.export, {"ending": "xlsx"}, name="export-xlsx"),
    path("tables/<int:pk>/edit/", editing.edit, name="edit"),
    path("tables/<int:pk>/copy/", editing.copy, name="copy"),
    path("tables/<int:pk>/delete/", editing.delete, name="delete"),
]
