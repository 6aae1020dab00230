/* The map of the correction form: a ring that moves with the latitude and longitude fields. */
"use strict";

(() => {
  const map = map_frame;
  const { lat, lon } = document.getElementById("correction").elements;
  Ekijoka.addControls(map);
  map.scrollWheelZoom.disable(); // the wheel scrolls the long form

  for (const [north, east, name] of JSON.parse(document.getElementById("neighbours").textContent)) {
    const label = document.createElement("span");
    label.textContent = name;
    L.circleMarker([north, east], { radius: 4, color: "#666", weight: 1, fillOpacity: 0.6 }).bindTooltip(label).addTo(map);
  }

  const ring = L.marker(map.getCenter(), {
    icon: L.divIcon({ className: "place-pin", iconSize: [30, 30] }),
    title: map.getContainer().dataset.pin,
    draggable: true,
    autoPan: true,
  }).addTo(map);

  ring.on("dragend", () => {
    lat.value = ring.getLatLng().lat.toFixed(6);
    lon.value = ring.getLatLng().lng.toFixed(6);
  });

  function follow() {
    const place = [Number(lat.value), Number(lon.value)];
    if (!place.every((degrees) => degrees > 0) || place[0] > 85) return;
    ring.setLatLng(place);
    map.panTo(place, { animate: false });
  }
  for (const field of [lat, lon]) field.addEventListener("change", follow);
  follow();
})();
