/** @file The line of a cross-section. Its text field holds the line; the map shows it and adds to it. */

import { addInsetControls, map } from "../map/frame.js";
import { addStudyPoints } from "../map/study.js";

/** Web Mercator shows nothing further from the equator. */
const MAX_LATITUDE = 85;
const LINE_STYLE = { color: "#0017c1", interactive: false, pane: "tooltipPane" };
const START_RADIUS_PX = 7;
const VERTEX_RADIUS_PX = 3;

const field = document.getElementById("section").elements.line;
const lineLayer = L.layerGroup();

/** Return the [lat, lon] pairs in the field, passing over any that is not a position. */
function readVertices() {
  const words = field.value.normalize("NFKC").split(/[\s,;]+/);
  const numbers = words.filter((word) => word !== "").map(Number);
  const vertices = [];
  for (let index = 0; index < numbers.length; index += 2) {
    const lat = numbers[index];
    const lon = numbers[index + 1];
    if (Math.abs(lat) < MAX_LATITUDE && Number.isFinite(lon)) {
      vertices.push([lat, lon]);
    }
  }
  return vertices;
}

/** Put a line into the field, and draw it. */
function writeVertices(vertices) {
  const pairs = vertices.map(([lat, lon]) => `${lat.toFixed(6)},${lon.toFixed(6)}`);
  field.value = pairs.join("; ");
  drawLine();
}

/** Draw the line that is in the field, with a larger dot at its start. */
function drawLine() {
  const vertices = readVertices();
  lineLayer.clearLayers();
  L.polyline(vertices, LINE_STYLE).addTo(lineLayer);
  for (const [index, vertex] of vertices.entries()) {
    const radius = index === 0 ? START_RADIUS_PX : VERTEX_RADIUS_PX;
    L.circleMarker(vertex, { ...LINE_STYLE, radius, fillOpacity: 1 }).addTo(lineLayer);
  }
}

/** Bring the whole line into view, if there is one. */
function zoomToLine() {
  const vertices = readVertices();
  if (vertices.length > 1) {
    map.fitBounds(vertices, { padding: [40, 40], maxZoom: 17, animate: false });
  }
}

addInsetControls();
addStudyPoints();
lineLayer.addTo(map);
map.doubleClickZoom.disable();
map.on("click", ({ latlng }) => writeVertices([...readVertices(), [latlng.lat, latlng.lng]]));
field.addEventListener("input", drawLine);
document.getElementById("undo").addEventListener("click", () => writeVertices(readVertices().slice(0, -1)));
document.getElementById("clear").addEventListener("click", () => writeVertices([]));
zoomToLine();
drawLine();
