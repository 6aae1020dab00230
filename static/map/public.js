/* The public map: zones and points by tile, and the place that is asked about. folium has made `map_frame`. */
"use strict";

(() => {
  const map = map_frame;
  const settings = map.getContainer().dataset;
  const answer = document.getElementById("answer");
  const showFailure = () => { document.getElementById("map-error").hidden = false; };

  async function pointsOf({ z, x, y }) {
    const up = Math.max(z - (settings.topZoom ?? z), 0);
    const response = await fetch(`${settings.tiles}/points/${z - up}/${x >> up}/${y >> up}.json`);
    if (!response.ok) throw new Error(response.statusText);
    return (await response.json()).points;
  }
  // From afar they would hide the zones.
  const points = new Ekijoka.Points(pointsOf, { minZoom: 15, bounds: Ekijoka.extentOf(map) }).on("tileerror", showFailure);
  Ekijoka.addTiles(map, `${settings.tiles}/${settings.shown}`, showFailure);
  if (settings.shown === "risk") points.addTo(map);
  Ekijoka.addControls(map);

  const ring = L.marker([0, 0], {
    icon: L.divIcon({ className: "chosen-place", iconSize: [34, 34] }),
    pane: "tooltipPane",
    interactive: false,
    keyboard: false,
  });

  let chosenHere = false;
  function choose(place, withGround) {
    chosenHere = true;
    ring.setLatLng(place).addTo(map);
    Answer.show(new URLSearchParams({ lat: place.lat.toFixed(6), lon: place.wrap().lng.toFixed(6) }), withGround);
  }

  answer.addEventListener("answered", ({ detail: { lat, lon, withGround } }) => {
    if (chosenHere) {
      document.querySelector(".panel").scrollTop = 0;
      if (withGround) answer.querySelector(".ground")?.scrollIntoView({ block: "nearest" });
    } else if (lat) {
      ring.setLatLng([lat, lon]).addTo(map);
      if (!("restored" in settings)) map.setView([lat, lon], 16, { animate: false });
    }
  });

  map.on("click", ({ latlng }) => {
    document.getElementById("locate-note").hidden = true;
    // The answer stays that of the place tapped: the mark may lie in the next square.
    choose(latlng, Boolean(map.hasLayer(points) && points.markAt(latlng)));
    if (map.getZoom() < 14) map.setView(latlng, 15); // from afar, a finger covers a whole district
  });
  map.on("keyup", () => map.getContainer().classList.add("by-keys")); // shows the centre, which Enter asks about
  map.on("keypress", ({ originalEvent }) => {
    if (originalEvent.key === "Enter" && originalEvent.target === map.getContainer()) choose(map.getCenter());
  });

  const locate = document.getElementById("locate");
  const ROUGH_M = 50;
  function tell(words) {
    Object.assign(document.getElementById("locate-note"), { textContent: words, hidden: !words });
  }
  locate.hidden = !(navigator.geolocation && isSecureContext);
  locate.addEventListener("click", () => {
    navigator.geolocation.getCurrentPosition(
      ({ coords }) => {
        const place = L.latLng(coords.latitude, coords.longitude);
        tell(coords.accuracy > ROUGH_M ? locate.dataset.rough : "");
        map.setView(place, 16, { animate: false });
        choose(place);
      },
      () => tell(locate.dataset.failed),
      { enableHighAccuracy: true, timeout: 15000 },
    );
  });

  const backdrop = document.getElementById("backdrop");
  if (backdrop) {
    map.getContainer().classList.add("sea");
    const style = { fillColor: "#fff", fillOpacity: 1, stroke: false };
    L.geoJSON(JSON.parse(backdrop.textContent), { interactive: false, pane: "tilePane", style }).addTo(map);
  }
})();
