/* Today's boreholes on a staff map: their ranks, or how two scenarios differ. */
"use strict";

(() => {
  const map = map_frame;
  const { points: address, scenario, against, sheet } = map.getContainer().dataset;
  const query = new URLSearchParams(against ? { scenario, against } : { scenario });
  if (map.getContainer().dataset.tiles) Ekijoka.addTiles(map);
  Ekijoka.addControls(map);
  map.scrollWheelZoom.disable(); // the wheel scrolls the long page

  const points = new Ekijoka.Points(async ({ z, x, y }) => {
    const response = await fetch(`${address}/${z}/${x}/${y}.json?${query}`);
    if (!response.ok) throw new Error(response.statusText);
    return (await response.json()).points;
  });
  points.on("tileerror", () => { document.getElementById("map-error").hidden = false; }).addTo(map);

  if (!against) return;
  map.on("click", ({ latlng }) => {
    const mark = points.markAt(latlng);
    if (!mark) return;
    const link = Ekijoka.popUp(map, [mark[0], mark[1]], mark[5]).appendChild(document.createElement("a"));
    Object.assign(link, { href: `/staff/boreholes/${mark[6]}/sheet/?scenario=${against}`, textContent: sheet });
  });
})();
