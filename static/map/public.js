/* The public map: zones and points by tile, and the answer for a tapped place. folium has made `map_frame`. */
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

  Ekijoka.addTiles(map, `${settings.tiles}/${settings.shown}`, showFailure);
  if (settings.shown === "risk") {
    const pointsOf = async ({ z, x, y }) => (await (await fetched(`${settings.tiles}/points/${z}/${x}/${y}.json`)).json()).points;
    new Ekijoka.Points(pointsOf, { minZoom: 15 }).on("tileerror", showFailure).addTo(map); // from afar they would hide the zones
  }
  Ekijoka.addControls(map);

  const ring = L.marker([0, 0], {
    icon: L.divIcon({ className: "chosen-place", iconSize: [34, 34] }),
    pane: "tooltipPane",
    interactive: false,
    keyboard: false,
  });

  let latest = null;
  async function choose(place) {
    const placed = (search) => {
      const query = new URLSearchParams(search);
      query.set("lat", place.lat.toFixed(6));
      query.set("lon", place.wrap().lng.toFixed(6));
      return query;
    };
    const query = (latest = placed(location.search));
    ring.setLatLng(place).addTo(map);
    history.replaceState(null, "", `?${query}`);
    for (const link of document.querySelectorAll("[data-keeps-place]")) link.search = placed(link.search);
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
      pane: "tilePane",
      style: { fillColor: "#fff", fillOpacity: 1, color: "#fff", weight: 1 },
    }).addTo(map);
  }
})();
