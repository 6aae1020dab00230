/** @file The map.html of `ekijoka judge`. The zones, the boreholes and their descriptions are all in the page. */

import { readJsonScript } from "../data.js";
import { addControls, createTintPane, map, openPopup, settings } from "../map/frame.js";
import { historyLayer } from "../map/overlays.js";
import { embeddedPointsLayer } from "../map/points.js";
import { setUpView } from "../map/view.js";

const ALL_OF_JAPAN = L.latLngBounds([0, 100], [60, 180]);

const boreholes = embeddedPointsLayer(readJsonScript("points"));
const tintPane = createTintPane();

/** Describe the borehole at a position if there is one, and otherwise the area, by these lines. */
function describePlace(position, areaLines) {
  const point = boreholes.pointAt(position);
  if (point) {
    openPopup(point.position, point.lines);
  } else {
    openPopup(position, areaLines);
  }
}

/** Return the options of an area that is filled with one of the page's SVG patterns. */
function areaOptions(pattern) {
  return { pane: tintPane, fillColor: `url(#${pattern})`, fillOpacity: 1, stroke: false, smoothFactor: 0 };
}

/** Cover everything with the look of "not assessed", for the zones to be drawn over. */
function addNotAssessed() {
  const area = L.rectangle(ALL_OF_JAPAN, areaOptions("not-assessed"));
  area.on("click", ({ latlng }) => describePlace(latlng, [settings.notAssessed])).addTo(map);
}

/** Draw the zones of one level. Their fills cover the outlines between them, so only the level's own edge shows. */
function addLevel({ outline, outlineWidth, zones }) {
  const stroke = { color: outline, weight: outlineWidth + 1, fill: false };
  L.geoJSON(zones, { ...stroke, pane: tintPane, interactive: false, smoothFactor: 0 }).addTo(map);
  for (const zone of zones) {
    const area = L.geoJSON(zone, areaOptions(zone.properties.pattern));
    area.on("click", ({ latlng }) => describePlace(latlng, zone.properties.lines)).addTo(map);
  }
}

addControls();
addNotAssessed();
for (const level of readJsonScript("levels")) {
  addLevel(level);
}
setUpView({ borings: boreholes, history: historyLayer(readJsonScript("history")) });
