/* map.html: the zones and every point are in the page, with the words that describe them. */
"use strict";

(() => {
  const map = map_frame;
  const held = (id) => JSON.parse(document.getElementById(id).textContent);
  const points = Ekijoka.pointsInPage(held("points"));
  const zones = held("zones");
  const pane = Ekijoka.tintPane(map);
  Ekijoka.addControls(map);

  // From afar the marks would hide the zones, if there are any.
  const showPoints = () => (map.getZoom() >= 14 || !zones.length ? points.addTo(map) : points.remove());
  map.on("zoomend", showPoints);
  showPoints();

  function tell(lines, { latlng }) {
    const mark = map.hasLayer(points) && points.markAt(latlng);
    Ekijoka.popUp(map, mark ? [mark[0], mark[1]] : latlng, mark ? mark[5] : lines);
  }
  const filled = (fillColor) => ({ pane, fillColor, fillOpacity: 1, stroke: false });
  L.rectangle([[0, 100], [60, 180]], filled("url(#dotted)"))
    .on("click", (event) => tell([map.getContainer().dataset.notAssessed], event))
    .addTo(map);
  for (const zone of zones) {
    const { level, basis, label } = zone.properties;
    const fill = basis === 10 ? `url(#hatched-${level})` : Ekijoka.colourOf(level);
    L.geoJSON(zone, { ...filled(fill), smoothFactor: 0 }).on("click", (event) => tell([label], event)).addTo(map);
  }
})();
