/* The answer on a page: asking for another place's, and sharing it. */
"use strict";

const Answer = (() => {
  const section = document.getElementById("answer");
  const PLACE = ["lat", "lon", "q", "town"];
  let latest = null;

  /* Every link that leads to another view of this place follows it. */
  function keepPlace(place) {
    const placed = (search) => {
      const query = new URLSearchParams(search);
      for (const name of PLACE) place.has(name) ? query.set(name, place.get(name)) : query.delete(name);
      return query;
    };
    for (const link of document.querySelectorAll("[data-keeps-place]")) link.search = placed(link.search);
    return placed(location.search);
  }

  const api = {
    /* Promises { html, lat, lon }. The static site puts its own in this one's place. */
    async load(query) {
      const response = await fetch(`?${query}&part`);
      if (!response.ok) throw new Error(response.statusText);
      const tiles = document.querySelector("[data-tiles]")?.dataset.tiles;
      if (tiles && tiles !== (response.headers.get("Map-Tiles") ?? tiles)) {
        location.reload(); // another edition has been published, and its answer must not stand on this one's colours
        return {};
      }
      return { html: await response.text(), lat: query.get("lat"), lon: query.get("lon") };
    },

    async show(place, withGround = false) {
      const query = (latest = keepPlace(place));
      history.replaceState(null, "", `?${query}`);
      const field = document.getElementById("q");
      if (field) field.value = place.get("q") ?? "";
      section.textContent = "…"; // the last place's answer must not stay
      let found = {};
      try {
        found = await api.load(query);
      } catch {
        if (query === latest) section.textContent = section.dataset.failed;
      }
      if (query !== latest) return;
      if (found.html) section.innerHTML = found.html; // the server has escaped it
      shown(place, found, withGround);
    },
  };

  function shown(place, { lat, lon }, withGround) {
    keepPlace(place);
    document.getElementById("share").hidden = !lat || location.pathname.includes("/preview/");
    const position = document.getElementById("position");
    if (position && lat) {
      position.hidden = false;
      position.lastElementChild.textContent = [lat, lon].map((degrees) => Number(degrees).toFixed(5)).join(", ");
    }
    if (withGround || position) section.querySelector(".ground")?.setAttribute("open", "");
    section.dispatchEvent(new CustomEvent("answered", { detail: { lat, lon, withGround } }));
  }

  const copy = document.getElementById("copy");
  const copyLabel = copy.textContent;
  copy.hidden = !navigator.clipboard;
  copy.addEventListener("click", async () => {
    await navigator.clipboard.writeText(location.href);
    copy.textContent = copy.dataset.done;
  });
  section.addEventListener("answered", () => { copy.textContent = copyLabel; });
  const print = document.getElementById("print");
  if (print) print.hidden = false;
  print?.addEventListener("click", () => window.print());

  // By then the other scripts have run, and listen.
  document.addEventListener("DOMContentLoaded", async () => {
    const asked = new URLSearchParams(location.search);
    const isAsked = asked.has("q") || asked.has("lat");
    if (section.dataset.answers && isAsked) await api.show(asked);
    else if (section.dataset.lat) shown(isAsked ? asked : new URLSearchParams({ lat: section.dataset.lat, lon: section.dataset.lon }), section.dataset, false);
    if (asked.has("q")) section.focus({ preventScroll: true });
  });

  return api;
})();
