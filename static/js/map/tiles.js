/** @file An edition's PNG tiles, and the outlines and town names that stand in for a missing base map. */

import { fetchJson } from "../data.js";
import { createTintPane, map, settings, showLoadError, textLabel } from "./frame.js";

/** South, west, north and east, in degrees. */
const ALL_OF_JAPAN = "0,100,60,179";
const TOWN_NAMES_MIN_ZOOM = 12.5;
const TOWN_NAME_SIZE_PX = [160, 20];
const TOWN_NAME_SPACING_PX = { x: 170, y: 90 };

/** Return the bounds within which there are tiles: all of Japan, or as far as the static export reaches. */
export function tileBounds() {
  const extent = settings.extent ?? ALL_OF_JAPAN;
  const [south, west, north, east] = extent.split(",").map(Number);
  return L.latLngBounds([south, west], [north, east]);
}

/** Tint the base map with the result tiles under this address, and stand in for the base map if it is missing. */
export function addResultTiles(url) {
  if (settings.leastZoom) {
    map.setMinZoom(Number(settings.leastZoom));
  }
  watchBaseMap();
  pngTileLayer(url, createTintPane()).on("tileerror", showLoadError).addTo(map);
}

/** Return a layer of the XYZ tiles under an address. Beyond the static export's top zoom, they are enlarged. */
function pngTileLayer(url, pane) {
  const options = { pane, noWrap: true, bounds: tileBounds() };
  if (settings.topZoom) {
    options.maxNativeZoom = Number(settings.topZoom);
  }
  return L.tileLayer(`${url}/{z}/{x}/{y}.png`, options);
}

/** Add the stand-in at once if there is no base map, or else as soon as one of its tiles fails. */
export function watchBaseMap() {
  const baseMap = findBaseMap();
  if (!baseMap) {
    addStandIn();
  } else if (hasFailedTile(baseMap)) {
    onBaseMapError();
  } else {
    baseMap.once("tileerror", onBaseMapError);
  }
}

/** Return the tile layer that folium added, or null. */
function findBaseMap() {
  let baseMap = null;
  map.eachLayer((layer) => {
    if (layer instanceof L.TileLayer) {
      baseMap = layer;
    }
  });
  return baseMap;
}

/** Return whether a tile has failed already, as one may before this module runs. */
function hasFailedTile(layer) {
  const images = [...layer.getContainer().querySelectorAll("img")];
  return images.some((image) => image.complete && image.naturalWidth === 0);
}

/** Say that the base map could not be loaded, and stand in for it. */
function onBaseMapError() {
  const note = document.createElement("p");
  note.className = "no-base";
  note.textContent = settings.noBase;
  map.getContainer().parentNode.append(note);
  addStandIn();
}

/** Add the edition's own outlines and town names, by which a reader can still find a place. */
function addStandIn() {
  pngTileLayer(`${settings.tiles}/outline`, "overlayPane").addTo(map);
  addTownNames();
}

/** Fetch the towns, and label them anew whenever the map has moved. */
async function addTownNames() {
  const { towns } = await fetchJson(`${settings.tiles}/towns.json`);
  const labels = L.layerGroup().addTo(map);
  map.on("moveend", () => labelTowns(towns, labels));
  labelTowns(towns, labels);
}

/** Fill the layer with the names of the towns in view, leaving out any that would crowd an earlier one. */
function labelTowns(towns, labels) {
  labels.clearLayers();
  if (map.getZoom() < TOWN_NAMES_MIN_ZOOM) {
    return;
  }
  const view = map.getBounds();
  const labelledPixels = [];
  for (const [lat, lon, name] of towns) {
    const pixel = map.project([lat, lon]);
    if (!view.contains([lat, lon]) || labelledPixels.some((other) => areCrowded(pixel, other))) {
      continue;
    }
    labelledPixels.push(pixel);
    const icon = L.divIcon({ className: "town-name", html: textLabel(name), iconSize: TOWN_NAME_SIZE_PX });
    L.marker([lat, lon], { icon, pane: "tooltipPane", interactive: false, keyboard: false }).addTo(labels);
  }
}

/** Return whether names at two pixels would be too close to each other. */
function areCrowded(a, b) {
  return Math.abs(a.x - b.x) < TOWN_NAME_SPACING_PX.x && Math.abs(a.y - b.y) < TOWN_NAME_SPACING_PX.y;
}
