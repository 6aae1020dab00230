"""Invented files and tiles in the formats of GSI's elevation models."""

import io

import numpy as np
from PIL import Image

from boreholes.services.uploads import IncomingFile
from jobs import runner
from maps.services import elevation_layers

# A file of 5 m covers one third mesh, of 30″ by 45″, which holds 20 by 20 cells.
MESH_HEIGHT, MESH_WIDTH = 30 / 3600, 45 / 3600
METADATA = b'<?xml version="1.0"?><MD_Metadata xmlns="http://zgate.gsi.go.jp/ch/jmp/"></MD_Metadata>'

_TEMPLATE = """<?xml version="1.0" encoding="{encoding}"?>
<Dataset xmlns:gml="http://www.opengis.net/gml/3.2" xmlns="http://fgd.gsi.go.jp/spec/2008/FGD_GMLSchema" gml:id="D1">
<gml:name>基盤地図情報ダウンロードデータ（GML版）</gml:name>
<DEM gml:id="DEM001">
<devDate gml:id="DEM001-2"><gml:timePosition>{date}</gml:timePosition></devDate>
<type>{kind}</type>
<coverage gml:id="DEM001-3">
<gml:boundedBy><gml:Envelope srsName="fguuid:{datum}.bl">
<gml:lowerCorner>{south:.9f} {west:.9f}</gml:lowerCorner>
<gml:upperCorner>{north:.9f} {east:.9f}</gml:upperCorner>
</gml:Envelope></gml:boundedBy>
<gml:gridDomain><gml:Grid dimension="2" gml:id="DEM001-4"><gml:limits><gml:GridEnvelope>
<gml:low>0 0</gml:low><gml:high>{last_column} {last_row}</gml:high>
</gml:GridEnvelope></gml:limits><gml:axisLabels>x y</gml:axisLabels></gml:Grid></gml:gridDomain>
<gml:rangeSet><gml:DataBlock>
<gml:tupleList>
{points}
</gml:tupleList>
</gml:DataBlock></gml:rangeSet>
<gml:coverageFunction><gml:GridFunction>
<gml:sequenceRule order="+x-y">Linear</gml:sequenceRule><gml:startPoint>{start}</gml:startPoint>
</gml:GridFunction></gml:coverageFunction>
</coverage>
</DEM>
</Dataset>
"""


def dem_xml(
    heights,
    south=35.0,
    west=137.0,
    size=(MESH_HEIGHT, MESH_WIDTH),
    listed=slice(0, None),
    kind="5mメッシュ（標高）",
    date="2016-10-01",
    datum="jgd2011",
    encoding="UTF-8",
):
    """`heights` are rows from the north, with NaN for no value. Only the points in the slice `listed` are written."""
    rows, columns = np.shape(heights)
    values = np.ravel(heights)[listed].tolist()
    points = ["内水面,-9999." if value != value else f"地表面,{value:.2f}" for value in values]
    text = _TEMPLATE.format(
        encoding=encoding,
        date=date,
        kind=kind,
        datum=datum,
        south=south,
        west=west,
        north=south + size[0],
        east=west + size[1],
        last_column=columns - 1,
        last_row=rows - 1,
        points="\n".join(points),
        start=f"{listed.start % columns} {listed.start // columns}",
    )
    return text.encode(encoding)


def level_dem(height_m, **options):
    """A third mesh of level ground, with four points in each cell."""
    return dem_xml(np.full((40, 40), height_m, dtype=float), **options)


def dem_png(heights):
    """GSI's encoding: centimetres as a signed number of three bytes, and 2**23 for no value."""
    centimetres = np.where(np.isnan(heights), 2**23, np.round(np.nan_to_num(heights) * 100) % 2**24).astype(int)
    channels = [centimetres // 65536, centimetres // 256 % 256, centimetres % 256]
    return Image.fromarray(np.stack(channels, axis=-1).astype(np.uint8))


def pixel_centres(tile):
    """A column of latitudes and a row of longitudes, by the formulas of the Web Mercator grid."""
    offsets = (np.arange(256) + 0.5) / 256
    lon = (tile.x + offsets) / 2**tile.zoom * 360 - 180
    lat = np.degrees(2 * np.arctan(np.exp(np.pi - (tile.y + offsets) / 2**tile.zoom * 2 * np.pi))) - 90
    return lat[:, None], lon[None, :]


def finish(layer):
    runner.run_to_end(layer.job)
    assert layer.job.state == "done", layer.job.error
    layer.refresh_from_db()
    return layer


def load_elevation(files, **options):
    incoming = [IncomingFile(path, len(content), io.BytesIO(content)) for path, content in files.items()]
    return finish(elevation_layers.start_reading(incoming, None, **options))
