/** @file The geometry that the static export needs to answer for a position. Positions are in degrees. */

const EARTH_RADIUS_M = 6371000;
const RADIANS_PER_DEGREE = Math.PI / 180;
/** The 50 m cells of the map, as in maps/zoning/mesh.py. */
const ROWS_PER_DEGREE = 2400;
const COLUMNS_PER_DEGREE = 1600;

/** Return the `{ row, column }` of the 50 m cell that holds a position. */
export function cellAt({ lat, lon }) {
  return { row: wholeCells(lat * ROWS_PER_DEGREE), column: wholeCells(lon * COLUMNS_PER_DEGREE) };
}

/** Round down, but not for a floating-point error: a position on a cell's edge belongs to that cell. */
function wholeCells(cells) {
  return Math.floor(Number(cells.toFixed(6)));
}

/** Return the distance in metres between two positions that are close enough for the earth to count as flat. */
export function distanceM(from, to) {
  const middleLat = (from.lat + to.lat) / 2;
  const east = (to.lon - from.lon) * Math.cos(middleLat * RADIANS_PER_DEGREE);
  return EARTH_RADIUS_M * RADIANS_PER_DEGREE * Math.hypot(to.lat - from.lat, east);
}

/** Return whether an area holds a position, by the even-odd rule over all its closed rings of [lon, lat]. */
export function ringsContain(rings, position) {
  let isInside = false;
  for (const ring of rings) {
    for (let index = 1; index < ring.length; index += 1) {
      if (crossesToTheEast(ring[index - 1], ring[index], position)) {
        isInside = !isInside;
      }
    }
  }
  return isInside;
}

/** Return whether an edge crosses the ray that runs east from a position. */
function crossesToTheEast([lon1, lat1], [lon2, lat2], { lat, lon }) {
  const startsNorth = lat1 > lat;
  const endsNorth = lat2 > lat;
  if (startsNorth === endsNorth) {
    return false;
  }
  const crossingLon = lon1 + ((lat - lat1) / (lat2 - lat1)) * (lon2 - lon1);
  return lon < crossingLon;
}
