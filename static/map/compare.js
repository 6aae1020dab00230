/* The map of what differs between two editions. */
"use strict";

(() => {
  const map = map_frame;
  Ekijoka.addTiles(map, map.getContainer().dataset.differences, () => { document.getElementById("map-error").hidden = false; });
  Ekijoka.addControls(map);
  map.scrollWheelZoom.disable(); // the wheel scrolls the long page

  const points = Ekijoka.pointsInPage(JSON.parse(document.getElementById("marks").textContent));
  const wanted = document.getElementById("with-marks");
  const showPoints = () => (wanted.checked ? points.addTo(map) : points.remove());
  wanted.addEventListener("change", showPoints);
  showPoints();
  map.on("click", ({ latlng }) => {
    const mark = wanted.checked && points.markAt(latlng);
    if (mark) Ekijoka.popUp(map, [mark[0], mark[1]], mark[5]);
  });
})();
