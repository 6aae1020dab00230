/* An edition's PNG tiles, and the outlines and town names that stand in for a missing base map. */
"use strict";

/* Where there are tiles: everywhere in Japan, or as far as the static site reaches. */
Ekijoka.extentOf = (map) => {
  const [south, west, north, east] = (map.getContainer().dataset.extent ?? "0,100,60,179").split(",").map(Number);
  return L.latLngBounds([south, west], [north, east]);
};

Ekijoka.addTiles = (map, address, onFailure) => {
  const { tiles, noBase, leastZoom, topZoom } = map.getContainer().dataset;
  const reach = { noWrap: true, bounds: Ekijoka.extentOf(map), maxNativeZoom: topZoom && Number(topZoom) };
  const xyz = (start, pane) => L.tileLayer(`${start}/{z}/{x}/{y}.png`, { pane, ...reach });
  if (leastZoom) map.setMinZoom(Number(leastZoom));

  async function nameTowns() {
    const { towns } = await (await fetch(`${tiles}/towns.json`)).json();
    const shown = L.layerGroup().addTo(map);
    function place() {
      shown.clearLayers();
      const taken = [];
      for (const [lat, lon, name] of towns) {
        const at = map.project([lat, lon]);
        const crowded = (other) => Math.abs(other.x - at.x) < 170 && Math.abs(other.y - at.y) < 90;
        if (map.getZoom() < 12.5 || !map.getBounds().contains([lat, lon]) || taken.some(crowded)) continue;
        taken.push(at);
        const label = document.createElement("span");
        label.textContent = name;
        const icon = L.divIcon({ className: "town-name", html: label, iconSize: [160, 20] });
        L.marker([lat, lon], { icon, pane: "tooltipPane", interactive: false, keyboard: false }).addTo(shown);
      }
    }
    map.on("moveend", place);
    place();
  }

  function standIn() {
    xyz(`${tiles}/outline`, "overlayPane").addTo(map);
    nameTowns();
  }

  let base = null;
  map.eachLayer((layer) => { if (layer instanceof L.TileLayer) base = layer; });
  function baseFailed() {
    const note = map.getContainer().parentNode.appendChild(document.createElement("p"));
    note.className = "no-base";
    note.textContent = noBase;
    standIn();
  }
  // Its first tiles may have failed before this script ran.
  const failed = (image) => image.complete && !image.naturalWidth;
  if (!base) standIn();
  else if ([...base.getContainer().querySelectorAll("img")].some(failed)) baseFailed();
  else base.once("tileerror", baseFailed);

  if (address) xyz(address, Ekijoka.tintPane(map)).on("tileerror", onFailure).addTo(map);
};
