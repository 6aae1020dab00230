/** @file The map.html of `ekijoka judge`. The zones, the boreholes and their descriptions are all in the page. */

import { readJsonScript } from "../data.js";
import { addControls, createTintPane, map, openPopup, settings } from "../map/frame.js";
import { historyLayer } from "../map/overlays.js";
import { embeddedPointsLayer } from "../map/points.js";
import { setUpView } from "../map/view.js";

const ALL_OF_JAPAN = L.latLngBounds([0, 100], [60, 180]);

const boreholes = embeddedPointsLayer(readJsonScript("points"));
const tintPane = createTintPane();
/** The lines of each zone's popup, by its SVG element. */
const linesByPath = new Map();

/** Describe the borehole that was clicked, or else the zone. Any other place is not assessed. */
function describePlace({ latlng, originalEvent }) {
  const point = boreholes.pointAt(latlng);
  if (point) {
    openPopup(point.position, point.lines);
  } else {
    openPopup(latlng, linesByPath.get(originalEvent.target) ?? [settings.notAssessed]);
  }
}

/** Return the options of an area that is filled with one of the page's SVG patterns. */
function areaOptions(pattern) {
  return { pane: tintPane, fillColor: `url(#${pattern})`, fillOpacity: 1, stroke: false, smoothFactor: 0 };
}

/** Cover the city, or all of Japan if it has no boundary, with the look of "not assessed", under the zones. */
function addNotAssessed() {
  const boundary = readJsonScript("boundary") ?? L.rectangle(ALL_OF_JAPAN).toGeoJSON();
  L.geoJSON(boundary, { ...areaOptions("not-assessed"), stroke: true, color: "#999", weight: 1 }).addTo(map);
}

/** Draw the zones of one level. Their fills cover the outlines between them, so only the level's own edge shows. */
function addLevel({ outline, outlineWidth, zones }) {
  const stroke = { color: outline, weight: outlineWidth + 1, fill: false };
  L.geoJSON(zones, { ...stroke, pane: tintPane, interactive: false, smoothFactor: 0 }).addTo(map);
  for (const zone of zones) {
    const area = L.geoJSON(zone, areaOptions(zone.properties.pattern)).addTo(map);
    area.eachLayer((path) => linesByPath.set(path.getElement(), zone.properties.lines));
  }
}

addControls();
map.on("click", describePlace);
addNotAssessed();
for (const level of readJsonScript("levels")) {
  addLevel(level);
}
setUpView({ borings: boreholes, history: historyLayer(readJsonScript("history")) });
