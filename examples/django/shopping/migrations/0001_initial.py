from django.contrib.auth.hashers import make_password
from django.db import migrations, models


def add_demo_user(apps, schema_editor):
    users = apps.get_model("auth", "User").objects
    users.create(username="demo", password=make_password("demo"))


class Migration(migrations.Migration):
    initial = True
    dependencies = (("auth", "0012_alter_user_first_name_max_length"),)
    operations = (
        migrations.CreateModel(
            "Item",
            [
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True,
                        primary_key=True,
                        serialize=False,
                        verbose_name="ID",
                    ),
                ),
                ("owner", models.ForeignKey("auth.User", models.CASCADE)),
                ("name", models.CharField(max_length=100)),
            ],
        ),
        migrations.RunPython(add_demo_user),
    )
