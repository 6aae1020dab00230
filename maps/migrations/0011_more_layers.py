from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("maps", "0010_support"),
    ]

    operations = [
        migrations.AddField(
            model_name="citylayer",
            name="omitted",
            field=models.JSONField(default=dict),
        ),
        migrations.AlterField(
            model_name="citylayer",
            name="kind",
            field=models.CharField(
                choices=[
                    ("boundary", "boundary"),
                    ("districts", "districts"),
                    ("landforms", "landforms"),
                    ("artificial", "artificial"),
                    ("history", "history"),
                    ("towns", "towns"),
                    ("shelters", "shelters"),
                    ("roads", "roads"),
                    ("railways", "railways"),
                    ("rivers", "rivers"),
                ],
                max_length=16,
            ),
        ),
    ]
