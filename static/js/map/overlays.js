/** @file Layers of past liquefaction and of shelters, from the data of maps/drawing/overlay_data.py. */

import { look, map, showLoadError, toggleLayer } from "./frame.js";
import { toggleNames } from "./labels.js";
import { markRadius } from "./marks.js";
import { symbolsLayer } from "./points.js";

const HISTORY_NAMES = { className: "history-name", minZoom: 15, dropPx: 20, gapPx: 30 };
const SHELTER_NAMES = { className: "shelter-name", minZoom: 15, dropPx: 20, gapPx: 2 };
/** Crosses and shelters lie under the boreholes, and are larger, so that neither hides the other. */
const LANDMARKS = { zIndex: 0, radiusAt: (zoom) => markRadius(zoom) + 2 };
const CASING = { color: "#fff", weight: 5, fill: false };

map.createPane("history");

/** Return a layer of past liquefaction: crosses, lines and areas, each with its earthquake's name. */
export function historyLayer({ points, lines, areas, names }) {
  const shape = { renderer: L.canvas({ pane: "history" }), interactive: false };
  const stroke = { color: look.historyColour, weight: 2.5 };
  const layers = [L.polyline(lines, { ...shape, ...CASING, weight: 7 })];
  layers.push(...areas.map((rings) => L.polygon(rings, { ...shape, ...CASING })));
  layers.push(...areas.map((rings) => L.polygon(rings, { ...shape, ...stroke, fillOpacity: look.historyFillOpacity })));
  layers.push(L.polyline(lines, { ...shape, ...stroke, weight: 4 }));
  layers.push(symbolsLayer(points, "history", LANDMARKS));
  return withNames(L.layerGroup(layers), { ...HISTORY_NAMES, places: [...names, ...points] });
}

/** Return a layer of shelters with their names. */
export function sheltersLayer({ shelters }) {
  const layer = symbolsLayer(shelters, "shelter", LANDMARKS);
  return withNames(layer, { ...SHELTER_NAMES, places: shelters });
}

/** Make the names come and go with the layer, and return it. */
function withNames(layer, names) {
  layer.on("add", () => toggleNames(names, true));
  layer.on("remove", () => toggleNames(names, false));
  return layer;
}

/**
 * Return a layer that holds another from `minZoom` up to, but not at, `maxZoom`.
 * `loadLayer` promises that other layer, and is called only when it is first needed.
 */
export function layerWithinZooms(minZoom, maxZoom, loadLayer) {
  const holder = L.layerGroup();
  const isNeeded = () => map.hasLayer(holder) && map.getZoom() >= minZoom && map.getZoom() < maxZoom;
  let loading = null;
  function update() {
    if (isNeeded()) {
      loading ??= loadLayer();
    }
    loading?.then((layer) => toggleLayer(layer, isNeeded()), showLoadError);
  }
  map.on("zoomend", update);
  return holder.on("add remove", update);
}
