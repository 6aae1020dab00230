/** @file The map of a set of earthquake sources. */

import { fetchJson } from "../data.js";
import { addInsetControls, map, openPopup, settings, showLoadError } from "../map/frame.js";

/** The width of the first view around the city's boreholes. */
const VIEW_WIDTH_M = 300_000;

const renderer = L.canvas();

/** Return the width plus the height of a source's bounds, in degrees. */
function sourceSize(feature) {
  const bounds = L.geoJSON(feature).getBounds();
  return bounds.getEast() - bounds.getWest() + bounds.getNorth() - bounds.getSouth();
}

/** Return the sources with the largest first, so that the small ones are drawn on top and can be clicked. */
function largestFirst(features) {
  const measured = features.map((feature) => ({ feature, size: sourceSize(feature) }));
  measured.sort((a, b) => b.size - a.size);
  return measured.map(({ feature }) => feature);
}

/** Return the colour that the style sheet gives to a kind of source. */
function kindColour(kind) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--level-${kind}`);
}

/** Return a source's style: the colour of its kind, and for a background grid a faint fill and a broken outline. */
function sourceStyle({ geometry, properties }) {
  const style = { renderer, color: kindColour(properties.kind), weight: 2, fillOpacity: 0.2, dashArray: null };
  if (properties.background) {
    style.fillOpacity = 0.03;
    const hasPoints = geometry.geometries.some((part) => part.type === "Point");
    if (!hasPoints) {
      style.dashArray = "6 4";
    }
  }
  return style;
}

/** Describe a source when it is clicked. */
function addPopup(feature, layer) {
  layer.on("click", ({ latlng }) => openPopup(latlng, feature.properties.lines));
}

/** Ring the centre of the city's boreholes, and show the country around it. */
function showCityCentre() {
  const centre = L.latLng(settings.centre.split(",").map(Number));
  const icon = L.divIcon({ className: "chosen-place", iconSize: [20, 20] });
  L.marker(centre, { icon, interactive: false, keyboard: false }).addTo(map);
  map.fitBounds(centre.toBounds(VIEW_WIDTH_M), { animate: false });
}

/** Draw a GeoJSON collection of sources, and set the view. */
function showSources({ features }) {
  const sources = L.geoJSON(largestFirst(features), {
    style: sourceStyle,
    pointToLayer: (_feature, position) => L.circleMarker(position, { renderer, radius: 2 }),
    onEachFeature: addPopup,
  });
  sources.addTo(map);
  if (settings.centre) {
    showCityCentre();
  } else {
    map.fitBounds(sources.getBounds(), { animate: false });
  }
}

addInsetControls();
fetchJson(settings.shapes).then(showSources, showLoadError);
