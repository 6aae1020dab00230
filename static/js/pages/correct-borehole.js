/** @file The map of the correction form: a ring that moves together with the latitude and longitude fields. */

import { readJsonScript } from "../data.js";
import { addInsetControls, map, settings, textLabel } from "../map/frame.js";

/** Web Mercator shows nothing further north. */
const MAX_LATITUDE = 85;
const NEIGHBOUR_STYLE = { radius: 4, color: "#666", weight: 1, fillOpacity: 0.6 };

const fields = document.getElementById("correction").elements;
const ring = L.marker(map.getCenter(), {
  icon: L.divIcon({ className: "place-pin", iconSize: [30, 30] }),
  title: settings.pin,
  draggable: true,
  autoPan: true,
});

/** Add the other boreholes nearby, as grey dots with their names. */
function addNeighbours() {
  for (const [lat, lon, name] of readJsonScript("neighbours")) {
    L.circleMarker([lat, lon], NEIGHBOUR_STYLE).bindTooltip(textLabel(name)).addTo(map);
  }
}

/** Write the ring's position into the fields. */
function copyRingToFields() {
  const position = ring.getLatLng();
  fields.lat.value = position.lat.toFixed(6);
  fields.lon.value = position.lng.toFixed(6);
}

/** Move the ring and the map to the position in the fields, if they hold one. */
function moveRingToFields() {
  const lat = Number(fields.lat.value);
  const lon = Number(fields.lon.value);
  if (lat > 0 && lat <= MAX_LATITUDE && lon > 0) {
    ring.setLatLng([lat, lon]);
    map.panTo([lat, lon], { animate: false });
  }
}

addInsetControls();
addNeighbours();
ring.addTo(map).on("dragend", copyRingToFields);
fields.lat.addEventListener("change", moveRingToFields);
fields.lon.addEventListener("change", moveRingToFields);
moveRingToFields();
