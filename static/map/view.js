/* How the public map looks: its small legend, the strength of its colours, and its base map. */
"use strict";

(() => {
  const map = map_frame;
  const key = L.control({ position: "topright" });
  key.onAdd = () => {
    const box = L.DomUtil.create("div", "map-key");
    box.append(document.getElementById("key").content);
    L.DomEvent.disableClickPropagation(box);
    return box;
  };
  key.addTo(map);

  document.getElementById("view").hidden = false;
  const opacity = document.getElementById("opacity");
  const tint = () => { map.getPane("tint").style.opacity = opacity.value / 100; };
  opacity.addEventListener("input", tint);

  // Laid over the pale map, which shows through wherever they have no cover.
  const base = document.getElementById("base");
  let laid = null;
  function lay() {
    laid?.remove();
    if (!base?.value) return;
    const { least, top } = base.selectedOptions[0].dataset;
    laid = L.tileLayer(base.value, { minZoom: Number(least), maxNativeZoom: Number(top) }).addTo(map);
  }
  base?.addEventListener("change", lay);

  // The other map opens on the same view. It travels in the fragment, which no server sees.
  for (const link of document.querySelectorAll("[data-keeps-view], .layer-list a")) {
    link.addEventListener("click", () => {
      link.hash = [map.getCenter().lat, map.getCenter().lng, map.getZoom(), opacity.value, base?.selectedIndex ?? 0].join("/");
    });
  }
  const kept = location.hash.slice(1).split("/").map(Number);
  if (kept.length === 5 && kept.every(Number.isFinite)) {
    map.setView(kept.slice(0, 2), kept[2], { animate: false });
    map.getContainer().dataset.restored = "";
    opacity.value = kept[3];
    if (base) base.selectedIndex = kept[4];
    history.replaceState(null, "", location.pathname + location.search);
  }
  tint();
  lay();
})();
