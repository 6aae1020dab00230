/** @file An edition's PNG tiles. */

import { createTintPane, look, map, settings, showLoadError } from "./frame.js";

/** South, west, north and east, in degrees. */
const ALL_OF_JAPAN = "0,100,60,179";

/** Return an address that a browser has not cached with an earlier look. */
export function withLook(url) {
  return `${url}?look=${look.version}`;
}

/** Return the bounds within which there are tiles: all of Japan, or as far as the static export reaches. */
export function tileBounds() {
  const extent = settings.extent ?? ALL_OF_JAPAN;
  const [south, west, north, east] = extent.split(",").map(Number);
  return L.latLngBounds([south, west], [north, east]);
}

/** Tint the base map with the result tiles under this address. */
export function addResultTiles(url) {
  if (settings.leastZoom) {
    map.setMinZoom(Number(settings.leastZoom));
  }
  pngTileLayer(url, createTintPane()).on("tileerror", showLoadError).addTo(map);
}

/** Return a layer of the XYZ tiles under an address. Beyond the static export's top zoom, they are enlarged. */
export function pngTileLayer(url, pane) {
  const options = { pane, noWrap: true, bounds: tileBounds() };
  if (settings.topZoom) {
    options.maxNativeZoom = Number(settings.topZoom);
  }
  return L.tileLayer(withLook(`${url}/{z}/{x}/{y}.png`), options);
}
