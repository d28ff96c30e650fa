from django.contrib.auth.views import LoginView, LogoutView
from django.urls import path
from shopping import views

urlpatterns = [
    path("", views.items, name="items"),
    path("items", views.add, name="add"),
    path("login", LoginView.as_view(), name="login"),
    path("logout", LogoutView.as_view(), name="logout"),
]
