/** @file The map.html of `ekijoka judge`. The zones, the boreholes and their descriptions are all in the page. */

import { readJsonScript } from "../data.js";
import { addControls, createTintPane, map, openPopup, settings, toggleLayer } from "../map/frame.js";
import { levelColour } from "../map/marks.js";
import { embeddedPointsLayer } from "../map/points.js";

/** From further away, the marks would hide the zones. */
const POINTS_MIN_ZOOM = 14;
const ALL_OF_JAPAN = L.latLngBounds([0, 100], [60, 180]);

const boreholes = embeddedPointsLayer(readJsonScript("points"));
const zones = readJsonScript("zones");
const tintPane = createTintPane();

/** Show the boreholes when the map is zoomed in, and always if there are no zones for them to hide. */
function toggleBoreholes() {
  toggleLayer(boreholes, map.getZoom() >= POINTS_MIN_ZOOM || zones.length === 0);
}

/** Describe the borehole at a position if there is one, and otherwise the area, by its label. */
function describePlace(position, areaLabel) {
  const point = boreholes.pointAt(position);
  if (point) {
    openPopup(point.position, point.lines);
  } else {
    openPopup(position, [areaLabel]);
  }
}

/** Return the options of an area that is filled with a colour, or with one of the page's SVG patterns. */
function areaOptions(fillColor) {
  return { pane: tintPane, fillColor, fillOpacity: 1, stroke: false };
}

/** Cover everything with the look of "not assessed", for the zones to be drawn over. */
function addNotAssessed() {
  const area = L.rectangle(ALL_OF_JAPAN, areaOptions("url(#dotted)"));
  area.on("click", ({ latlng }) => describePlace(latlng, settings.notAssessed)).addTo(map);
}

/** Draw a zone in its level's colour, and hatched if it rests on surveys of only about 10 m. */
function addZone(zone) {
  const { level, basis, label } = zone.properties;
  const fill = basis === 10 ? `url(#hatched-${level})` : levelColour(level);
  const area = L.geoJSON(zone, { ...areaOptions(fill), smoothFactor: 0 });
  area.on("click", ({ latlng }) => describePlace(latlng, label)).addTo(map);
}

addControls();
map.on("zoomend", toggleBoreholes);
toggleBoreholes();
addNotAssessed();
for (const zone of zones) {
  addZone(zone);
}
