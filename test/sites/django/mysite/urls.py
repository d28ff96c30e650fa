from django.contrib import admin
from django.contrib.auth.views import LogoutView
from django.urls import path

from . import views

urlpatterns = [
    path("admin/", admin.site.urls),
    path("", views.home),
    path("about", views.about),
    path("once/<token>", views.about),
    path("secret", views.secret),
    path("api/news", views.news),
    path("greet", views.greet),
    path("login", views.Login.as_view()),
    path("logout", LogoutView.as_view()),
    path("api/leave", views.leave),
    path("account", views.account),
    path("avatar", views.avatar),
    path("api/me", views.me),
    path("notes", views.notes),
    path("api/notes", views.add_note),
]

handler404 = views.not_found
