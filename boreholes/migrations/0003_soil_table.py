from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("boreholes", "0002_review"),
    ]

    operations = [
        migrations.CreateModel(
            name="SoilTableChoice",
            fields=[
                ("table", models.CharField(max_length=20, primary_key=True, serialize=False)),
            ],
        ),
    ]
