/** @file The public map: the zones and borings of an edition, and the answer for a place. */

import { startAnswerPanel } from "../answer/panel.js";
import { fetchJson, readJsonScript } from "../data.js";
import { watchBaseMap } from "../map/base-map.js";
import { addControls, map, settings, showLoadError } from "../map/frame.js";
import { historyLayer, layerWithinZooms, sheltersLayer } from "../map/overlays.js";
import { setUpPlacePicker } from "../map/place-picker.js";
import { fetchedPointsLayer } from "../map/points.js";
import { addResultTiles, tileBounds, withLook } from "../map/tiles.js";
import { setUpView } from "../map/view.js";

/** From further away, the shelters of a city would hide its zones, and an overview of its history is enough. */
const CLOSE_ZOOM = 13;

/** Return the address of a tile's points. Beyond the static export's top zoom, it is that of the enclosing tile. */
function pointsUrl({ z, x, y }) {
  const topZoom = Number(settings.topZoom ?? z);
  const zoomsBeyond = Math.max(z - topZoom, 0);
  return withLook(`${settings.tiles}/points/${z - zoomsBeyond}/${x >> zoomsBeyond}/${y >> zoomsBeyond}.json`);
}

/** Return a layer that `makeLayer` makes from one of the edition's overlay files, when the map is within two zooms. */
function fetchedOverlay(name, makeLayer, minZoom, maxZoom) {
  const loadLayer = () => fetchJson(withLook(`${settings.tiles}/overlays/${name}.json`)).then(makeLayer);
  return layerWithinZooms(minZoom, maxZoom, loadLayer);
}

/** Draw the land of the demo town, which lies on open sea and so has no base map. */
function addDemoBackdrop() {
  map.getContainer().classList.add("sea");
  const style = { fillColor: "#fff", fillOpacity: 1, stroke: false };
  L.geoJSON(readJsonScript("backdrop"), { interactive: false, pane: "tilePane", style }).addTo(map);
}

/** Add the layers and controls to the empty map. */
function setUpMap() {
  watchBaseMap();
  addResultTiles(`${settings.tiles}/${settings.shown}`);
  const pointsLayer = fetchedPointsLayer(pointsUrl, { bounds: tileBounds() }).on("tileerror", showLoadError);
  addControls();
  if (document.getElementById("backdrop")) {
    addDemoBackdrop();
  }
  const isViewRestored = setUpView({
    borings: pointsLayer,
    history: L.layerGroup([
      fetchedOverlay("history-overview", historyLayer, 0, CLOSE_ZOOM),
      fetchedOverlay("history", historyLayer, CLOSE_ZOOM, Infinity),
    ]),
    shelters: fetchedOverlay("shelters", sheltersLayer, CLOSE_ZOOM, Infinity),
  });
  setUpPlacePicker({ pointsLayer, keepsView: isViewRestored });
}

try {
  setUpMap();
} finally {
  startAnswerPanel(); // An address is answered even if the map could not be made.
}
