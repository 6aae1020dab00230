import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("jobs", "0003_pulse"),
        ("maps", "0013_coverage"),
    ]

    operations = [
        migrations.AddField(
            model_name="cityprofile",
            name="map_approval",
            field=models.CharField(blank=True, default="", max_length=200),
        ),
        migrations.AddField(
            model_name="cityprofile",
            name="web_address",
            field=models.URLField(blank=True, default="", max_length=150),
        ),
        migrations.CreateModel(
            name="BaseMapFetch",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("source", models.CharField(max_length=64)),
                ("credit", models.TextField()),
                ("is_complete", models.BooleanField(default=False)),
                ("failure_json", models.JSONField(null=True)),
                (
                    "job",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE, related_name="base_map_fetch", to="jobs.job"
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="BaseMapTile",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("source", models.CharField(max_length=64)),
                ("zoom", models.PositiveSmallIntegerField()),
                ("x", models.PositiveIntegerField()),
                ("y", models.PositiveIntegerField()),
                ("content", models.BinaryField(null=True)),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("source", "zoom", "x", "y"), name="one_base_map_tile")],
            },
        ),
        migrations.CreateModel(
            name="PrintedFile",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kind", models.CharField(choices=[("sheet", "Sheet"), ("atlas", "Atlas")], max_length=5)),
                ("language", models.CharField(max_length=2)),
                ("content", models.BinaryField(null=True)),
                ("size", models.PositiveIntegerField(default=0)),
                ("digest", models.CharField(default="", max_length=64)),
                ("is_draft", models.BooleanField(default=True)),
                (
                    "layer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="printed_files", to="maps.layer"
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
                "constraints": [
                    models.UniqueConstraint(fields=("layer", "kind", "language"), name="one_print_of_a_kind")
                ],
            },
        ),
    ]
