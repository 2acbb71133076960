from django.urls import include, path

from valuation.runs.views import reading, reviewing, starting

app_name = "runs"

of_one_run = [
    path("", reading.summary, name="detail"),
    path("progress/", reading.progress, name="progress"),
    path("members/", reading.members, name="members"),
    path("inputs/", reading.inputs, name="inputs"),
    path("history/", reading.history, name="history"),
    path("files/<str:name>", reading.file, name="file"),
    path("cancel/", reviewing.cancel, name="cancel"),
    path("retry/", reviewing.retry, name="retry"),
    path("approve/", reviewing.approve, name="approve"),
    path("supersede/", reviewing.supersede, name="supersede"),
    path("delete/", reviewing.delete, name="delete"),
    path("verify/", reviewing.verify, name="verify"),
    path("verify/progress/", reviewing.verify_progress, name="verify-progress"),
    path("compare/", reviewing.compare, name="compare"),
]

urlpatterns = [
    path("runs/", starting.run_list, name="list"),
    path("runs/new/", starting.start, name="new"),
    path("runs/<int:pk>/", include(of_one_run)),
]
