/* map.html: every point is in the page, with the lines that describe it. */
"use strict";

(() => {
  const map = map_frame;
  const all = JSON.parse(document.getElementById("points").textContent);
  const points = new Ekijoka.Points(({ x, y, z }) => {
    const corner = (shift) => map.unproject([(x + shift) * 256, (y + shift) * 256], z);
    const around = L.latLngBounds(corner(-0.1), corner(1.1));
    return all.filter(([lat, lon]) => around.contains([lat, lon]));
  }).addTo(map);
  Ekijoka.addControls(map);

  map.on("click", ({ latlng }) => {
    const mark = points.markAt(latlng);
    if (!mark) return;
    const content = document.createElement("div");
    mark[5].forEach((line, position) => {
      content.appendChild(document.createElement(position ? "div" : "strong")).textContent = line;
    });
    map.openPopup(content, [mark[0], mark[1]]);
  });
})();
