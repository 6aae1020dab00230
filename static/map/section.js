/* The line of a cross-section. Its text field is the truth; the map adds to it and shows it. */
"use strict";

(() => {
  const map = map_frame;
  const field = document.getElementById("section").elements.line;
  const drawn = L.layerGroup().addTo(map);
  const style = { color: "#0017c1", interactive: false, pane: "tooltipPane" };

  function corners() {
    const values = field.value.normalize("NFKC").split(/[\s,;]+/).filter(Boolean).map(Number);
    return values.flatMap((lat, at) => (at % 2 === 0 && Math.abs(lat) < 85 && Number.isFinite(values[at + 1]) ? [[lat, values[at + 1]]] : []));
  }

  function show(line = null) {
    if (line) field.value = line.map((corner) => corner.map((degrees) => degrees.toFixed(6)).join(",")).join("; ");
    drawn.clearLayers();
    L.polyline(corners(), style).addTo(drawn);
    corners().forEach((corner, at) => L.circleMarker(corner, { ...style, radius: at ? 3 : 7, fillOpacity: 1 }).addTo(drawn));
  }

  map.doubleClickZoom.disable();
  map.on("click", ({ latlng }) => show([...corners(), [latlng.lat, latlng.lng]]));
  field.addEventListener("input", () => show());
  document.getElementById("undo").addEventListener("click", () => show(corners().slice(0, -1)));
  document.getElementById("clear").addEventListener("click", () => show([]));
  if (corners().length > 1) map.fitBounds(corners(), { padding: [40, 40], maxZoom: 17, animate: false });
  show();
})();
