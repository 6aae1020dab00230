/** @file The public map: the zones and borings of an edition, and the answer for a place. */

import { startAnswerPanel } from "../answer/panel.js";
import { readJsonScript } from "../data.js";
import { addControls, map, settings, showLoadError } from "../map/frame.js";
import { setUpPlacePicker } from "../map/place-picker.js";
import { fetchedPointsLayer } from "../map/points.js";
import { addResultTiles, tileBounds } from "../map/tiles.js";
import { setUpView } from "../map/view.js";

/** From further away, the marks would hide the zones. */
const POINTS_MIN_ZOOM = 15;

/** Return the address of a tile's points. Beyond the static export's top zoom, it is that of the enclosing tile. */
function pointsUrl({ z, x, y }) {
  const topZoom = Number(settings.topZoom ?? z);
  const zoomsBeyond = Math.max(z - topZoom, 0);
  return `${settings.tiles}/points/${z - zoomsBeyond}/${x >> zoomsBeyond}/${y >> zoomsBeyond}.json`;
}

/** Draw the land of the demo town, which lies on open sea and so has no base map. */
function addDemoBackdrop() {
  map.getContainer().classList.add("sea");
  const style = { fillColor: "#fff", fillOpacity: 1, stroke: false };
  L.geoJSON(readJsonScript("backdrop"), { interactive: false, pane: "tilePane", style }).addTo(map);
}

/** Add the layers and controls to the empty map. */
function setUpMap() {
  addResultTiles(`${settings.tiles}/${settings.shown}`);
  const pointsLayer = fetchedPointsLayer(pointsUrl, { minZoom: POINTS_MIN_ZOOM, bounds: tileBounds() });
  pointsLayer.on("tileerror", showLoadError);
  if (settings.shown === "risk") {
    pointsLayer.addTo(map);
  }
  addControls();
  if (document.getElementById("backdrop")) {
    addDemoBackdrop();
  }
  const isViewRestored = setUpView();
  setUpPlacePicker({ pointsLayer, keepsView: isViewRestored });
}

try {
  setUpMap();
} finally {
  startAnswerPanel(); // An address is answered even if the map could not be made.
}
