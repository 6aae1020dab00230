/** @file Names on the map: of towns, shelters and earthquakes. A name that would cover an earlier one is left out. */

import { map, textLabel } from "./frame.js";

const CHARACTER_PX = 12;
const LINE_PX = 16;
/** A longer name is cut short by the style sheet. */
const MAX_WIDTH_PX = 180;

/**
 * @typedef {object} Names
 * @property {Array<[number, number, string]>} places Each with its latitude, longitude and name.
 * @property {string} className
 * @property {number} minZoom
 * @property {number} dropPx How far below its place the middle of a name lies.
 * @property {number} gapPx How much room a name needs around it.
 */

const shownNames = new Set();
const labels = L.layerGroup().addTo(map);
map.on("moveend", drawLabels);

/** Show these Names, or take them off. */
export function toggleNames(names, isVisible) {
  if (isVisible) {
    shownNames.add(names);
  } else {
    shownNames.delete(names);
  }
  drawLabels();
}

/** Write the names in view. Those that need the least room come first, since they belong to a symbol. */
function drawLabels() {
  labels.clearLayers();
  const view = map.getBounds();
  const taken = [];
  for (const names of [...shownNames].sort((a, b) => a.gapPx - b.gapPx)) {
    if (map.getZoom() < names.minZoom) {
      continue;
    }
    for (const [lat, lon, name] of names.places.filter(([lat, lon, name]) => name && view.contains([lat, lon]))) {
      const middle = map.project([lat, lon]).add([0, names.dropPx]);
      const room = boxAround(middle, name, names.gapPx);
      if (!taken.some((box) => box.intersects(room))) {
        taken.push(boxAround(middle, name, 0));
        addLabel([lat, lon], name, names);
      }
    }
  }
}

/** Return the pixels that a name covers, widened by a gap on every side. */
function boxAround(middle, name, gapPx) {
  const width = Math.min(name.length * CHARACTER_PX, MAX_WIDTH_PX);
  const reach = L.point(width / 2 + gapPx, LINE_PX / 2 + gapPx);
  return L.bounds(middle.subtract(reach), middle.add(reach));
}

/** Write one name, which taps pass through. */
function addLabel(position, name, { className, dropPx }) {
  const icon = L.divIcon({
    className: `map-label ${className}`,
    html: textLabel(name),
    iconSize: [MAX_WIDTH_PX, LINE_PX],
    iconAnchor: [MAX_WIDTH_PX / 2, LINE_PX / 2 - dropPx],
  });
  L.marker(position, { icon, pane: "tooltipPane", interactive: false, keyboard: false }).addTo(labels);
}
