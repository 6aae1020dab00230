from django.apps.registry import Apps
from django.db import migrations, models
from django.db.backends.base.schema import BaseDatabaseSchemaEditor


def forget_support_of_wider_ranges(apps: Apps, schema_editor: BaseDatabaseSchemaEditor) -> None:
    # The zones of earlier editions were not split by support. They are all near only if the range was 250 m or less.
    zones = apps.get_model("maps", "Zone").objects.using(schema_editor.connection.alias)
    zones.filter(layer__edition__range_m__gt=250).update(support=None)


class Migration(migrations.Migration):
    dependencies = [
        ("maps", "0009_milder"),
    ]

    operations = [
        migrations.AddField(
            model_name="zone",
            name="support",
            field=models.CharField(default="near", max_length=4, null=True),
            preserve_default=False,
        ),
        migrations.AlterField(
            model_name="edition",
            name="range_m",
            field=models.PositiveIntegerField(default=1000),
        ),
        migrations.RunPython(forget_support_of_wider_ranges, migrations.RunPython.noop),
    ]
