/* Earthquake sources on a staff map. */
"use strict";

(async () => {
  const map = map_frame;
  const { shapes, centre } = map.getContainer().dataset;
  Ekijoka.addControls(map);
  map.scrollWheelZoom.disable(); // the wheel scrolls the long page

  const response = await fetch(shapes).catch(() => null);
  if (!response?.ok) {
    document.getElementById("map-error").hidden = false;
    return;
  }
  const renderer = L.canvas();
  const { features } = await response.json();
  const extent = (feature) => L.geoJSON(feature).getBounds();
  const size = (bounds) => bounds.getEast() - bounds.getWest() + bounds.getNorth() - bounds.getSouth();
  const sized = features.map((feature) => [size(extent(feature)), feature]);
  const sources = L.geoJSON(sized.sort((a, b) => b[0] - a[0]).map(([, feature]) => feature), { // the small ones on top
    style: ({ geometry, properties: { kind, background } }) => ({
      renderer, color: Ekijoka.colourOf(kind), weight: 2, fillOpacity: background ? 0.03 : 0.2, dashArray: background && !geometry.geometries.some(({ type }) => type === "Point") ? "6 4" : null,
    }),
    pointToLayer: (feature, place) => L.circleMarker(place, { renderer, radius: 2 }),
    onEachFeature: ({ properties }, layer) => layer.on("click", ({ latlng }) => Ekijoka.popUp(map, latlng, properties.lines)),
  }).addTo(map);

  if (centre) {
    const place = L.latLng(centre.split(",").map(Number));
    L.marker(place, { icon: L.divIcon({ className: "chosen-place", iconSize: [20, 20] }), interactive: false, keyboard: false }).addTo(map);
    map.fitBounds(place.toBounds(300_000), { animate: false });
  } else {
    map.fitBounds(sources.getBounds(), { animate: false });
  }
})();
