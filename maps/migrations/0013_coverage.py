from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("maps", "0012_elevation"),
    ]

    operations = [
        migrations.AddField(
            model_name="layer",
            name="coverage_json",
            field=models.JSONField(null=True),
        ),
    ]
