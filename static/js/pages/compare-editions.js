/** @file The map of what differs between two editions. */

import { readJsonScript } from "../data.js";
import { watchBaseMap } from "../map/base-map.js";
import { addInsetControls, map, openPopup, settings, toggleLayer } from "../map/frame.js";
import { embeddedPointsLayer } from "../map/points.js";
import { addResultTiles } from "../map/tiles.js";

const changedBoreholes = embeddedPointsLayer(readJsonScript("marks"));
const checkbox = document.getElementById("with-marks");

/** Show the boreholes whose level changed, if the box is ticked. */
function applyCheckbox() {
  toggleLayer(changedBoreholes, checkbox.checked);
}

/** Describe the borehole that was clicked, if any. */
function onMapClick({ latlng }) {
  const point = changedBoreholes.pointAt(latlng);
  if (point) {
    openPopup(point.position, point.lines);
  }
}

watchBaseMap();
addResultTiles(settings.differences);
addInsetControls();
applyCheckbox();
checkbox.addEventListener("change", applyCheckbox);
map.on("click", onMapClick);
