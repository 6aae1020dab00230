/** @file Leaflet layers of ranked boreholes and other points, drawn on canvas tiles. */

import { fetchJson } from "../data.js";
import { map } from "./frame.js";
import { drawMark, markRadius, symbolName } from "./marks.js";

const TILE_PX = 256;
/** The share of a tile by which points outside it are drawn too, so that no mark is cut off at its edge. */
const TILE_MARGIN = 0.1;
/** How far beside a mark a tap still hits it. */
const TAP_TOLERANCE_PX = 2;

/**
 * @typedef {object} Point
 * @property {L.LatLng} position
 * @property {string} symbol The name of its symbol.
 * @property {?string} rank Such as "B2".
 * @property {?number} basis The depth in metres to which the borehole was judged: 20 or 10.
 * @property {string[]} [lines] The text of its popup.
 * @property {number} [boreholeId]
 * @property {number} [doubted] 1 if its rank of A is in doubt.
 */

/** Return the Point for one of the arrays that the server sends. */
function parsePoint([lat, lon, rank, basis, waterAssumed, lines, boreholeId, doubted]) {
  const symbol = symbolName({ rank, basis, waterAssumed, doubted });
  return { position: L.latLng(lat, lon), symbol, rank, basis, lines, boreholeId, doubted };
}

/** Order points with the most severe last, so that no milder mark is drawn over it. Ties go by position. */
function bySeverity(a, b) {
  const byRank = (a.rank ?? "").localeCompare(b.rank ?? "");
  const byDoubt = (a.doubted ?? 0) - (b.doubted ?? 0);
  return byRank || byDoubt || a.basis - b.basis || a.position.lat - b.position.lat || a.position.lng - b.position.lng;
}

const PointsLayer = L.GridLayer.extend({
  /** `loadPoints` takes a tile's `{ z, x, y }`, and returns or promises the points in and just around it. */
  initialize(loadPoints, options) {
    const defaults = { pane: "markerPane", noWrap: true, updateWhenZooming: false, radiusAt: markRadius };
    L.setOptions(this, { ...defaults, ...options });
    this.loadPoints = loadPoints;
    this.drawnTiles = new Map();
    this.on("tileunload", ({ tile }) => this.drawnTiles.delete(tile));
  },

  /** Return the map's events that the layer follows while it is shown. */
  getEvents() {
    return { ...L.GridLayer.prototype.getEvents.call(this), zoomend: this.redrawMarks };
  },

  /** Draw again the tiles that the map has stretched to a new zoom, so that their marks keep their size. */
  redrawMarks() {
    for (const [tile, { coords, points }] of this.drawnTiles) {
      if (coords.z === Math.round(map.getZoom())) {
        this.drawTile(tile, coords, points);
      }
    }
  },

  /** Return an empty canvas to Leaflet, and draw on it when its points have come. */
  createTile(coords, done) {
    const tile = document.createElement("canvas");
    const onLoad = (points) => {
      const isStillShown = tile.parentNode !== null;
      if (isStillShown) {
        this.drawTile(tile, coords, points.sort(bySeverity));
      }
      done(null, tile);
    };
    const onError = (error) => done(error, tile);
    Promise.resolve(this.loadPoints(coords)).then(onLoad, onError);
    return tile;
  },

  /** Draw the points in order, at no less than twice the screen's resolution. */
  drawTile(tile, coords, points) {
    const size = this.getTileSize();
    const scale = Math.max(2, Math.ceil(devicePixelRatio));
    const sidePx = points.length > 0 ? size.x * scale : 1; // An empty tile needs no memory.
    tile.width = sidePx;
    tile.height = sidePx;
    const context = tile.getContext("2d");
    context.scale(scale, scale);

    const origin = coords.scaleBy(size);
    const zoom = Math.min(Math.max(map.getZoom(), coords.z - 0.5), coords.z + 0.5);
    const radius = this.options.radiusAt(zoom) / map.getZoomScale(zoom, coords.z);
    for (const point of points) {
      const pixel = map.project(point.position, coords.z).subtract(origin);
      drawMark(context, pixel, radius, point.symbol);
    }
    this.drawnTiles.set(tile, { coords, points });
  },

  /** Return the point whose mark is seen at a position, if the layer is on the map and there is one. */
  pointAt(position) {
    if (!map.hasLayer(this)) {
      return undefined;
    }
    const tapped = map.project(position);
    const reachPx = markRadius(map.getZoom()) + TAP_TOLERANCE_PX;
    const drawn = [...this.drawnTiles.values()].flatMap(({ points }) => points);
    const hits = drawn.filter((point) => map.project(point.position).distanceTo(tapped) <= reachPx);
    return hits.sort(bySeverity).at(-1);
  },
});

/** Return a layer that fetches each tile's points from the address that `tileUrl({ z, x, y })` returns. */
export function fetchedPointsLayer(tileUrl, options) {
  async function loadPoints(coords) {
    const tile = await fetchJson(tileUrl(coords));
    return tile.points.map(parsePoint);
  }
  return new PointsLayer(loadPoints, options);
}

/** Return a layer of boreholes that came with the page. */
export function embeddedPointsLayer(rows) {
  return layerOf(rows.map(parsePoint));
}

/** Return a layer that draws one symbol at each of these places, which start with a latitude and a longitude. */
export function symbolsLayer(places, symbol, options) {
  const points = places.map(([lat, lon]) => ({ position: L.latLng(lat, lon), symbol }));
  return layerOf(points, options);
}

/** Return a layer of points that are all at hand. */
function layerOf(points, options) {
  function loadPoints(coords) {
    const bounds = boundsAroundTile(coords);
    return points.filter((point) => bounds.contains(point.position));
  }
  return new PointsLayer(loadPoints, options);
}

/** Return the bounds of a tile with its margin. */
function boundsAroundTile({ z, x, y }) {
  function corner(shift) {
    const pixel = L.point(x + shift, y + shift).multiplyBy(TILE_PX);
    return L.CRS.EPSG3857.pointToLatLng(pixel, z);
  }
  return L.latLngBounds(corner(-TILE_MARGIN), corner(1 + TILE_MARGIN));
}
