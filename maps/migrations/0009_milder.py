from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("maps", "0008_doubts"),
    ]

    operations = [
        migrations.AddField(
            model_name="layer",
            name="milder_json",
            field=models.JSONField(null=True),
        ),
    ]
