/* The public map: points by tile, and the answer for a tapped place. folium has made `map_frame`. */
"use strict";

(() => {
  const map = map_frame;
  const settings = map.getContainer().dataset;
  const answer = document.getElementById("answer");
  const showFailure = () => { document.getElementById("map-error").hidden = false; };

  async function fetched(url) {
    const response = await fetch(url);
    if (!response.ok) throw new Error(`${response.status} from ${url}`);
    return response;
  }

  const points = new Ekijoka.Points(async (coords) => {
    const response = await fetched(L.Util.template(settings.points, coords));
    return (await response.json()).points;
  });
  points.on("tileerror", showFailure).addTo(map);
  Ekijoka.addControls(map);

  const ring = L.marker([0, 0], {
    icon: L.divIcon({ className: "chosen-place", iconSize: [34, 34] }),
    pane: "tooltipPane",
    interactive: false,
    keyboard: false,
  });

  let latest = null;
  async function choose(place) {
    const query = new URLSearchParams({ lat: place.lat.toFixed(6), lon: place.wrap().lng.toFixed(6) });
    latest = query;
    ring.setLatLng(place).addTo(map);
    history.replaceState(null, "", `?${query}`);
    for (const link of document.querySelectorAll("[data-keeps-place]")) link.search = `${query}&lang=${link.lang}`;
    let html = "";
    try {
      html = await (await fetched(`?${query}&part`)).text();
    } catch {
      showFailure();
    }
    // The server has escaped it. On failure it is empty: the last place's answer must not stay.
    if (query === latest) answer.innerHTML = html;
  }

  map.on("click", ({ latlng }) => {
    choose(latlng);
    if (map.getZoom() < 13) map.setView(latlng, 14); // from afar, a finger covers a whole district
  });
  map.on("keypress", ({ originalEvent }) => {
    if (originalEvent.key === "Enter" && originalEvent.target === map.getContainer()) choose(map.getCenter());
  });
  if (settings.lat) {
    const place = L.latLng(settings.lat, settings.lon);
    map.setView(place, 16, { animate: false });
    ring.setLatLng(place).addTo(map);
  }

  const backdrop = document.getElementById("backdrop");
  if (backdrop) {
    map.getContainer().classList.add("sea");
    L.geoJSON(JSON.parse(backdrop.textContent), {
      interactive: false,
      style: ({ properties }) => ({ fillColor: properties.colour, fillOpacity: 1, color: "#b9b9b0", weight: 1 }),
      onEachFeature({ properties }) {
        if (!properties.label) return;
        const name = document.createElement("span");
        name.textContent = properties.name;
        const icon = L.divIcon({ className: "landform-name", html: name, iconSize: [120, 20] });
        L.marker(properties.label, { icon, pane: "shadowPane", interactive: false, keyboard: false }).addTo(map);
      },
    }).addTo(map);
  }
})();
