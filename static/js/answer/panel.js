/** @file The answer on a resident's page: asking for another place's answer, and sharing it. */

/** The query parameters that say which place is asked about. */
const PLACE_PARAMETERS = ["lat", "lon", "q", "town"];

const section = document.getElementById("answer");
/** Only the static export has this folder of answers. */
const isStaticSite = Boolean(section.dataset.answers);
let latestQuery = null;

/** Call a listener with `{ lat, lon, opensGround }` after each answer. The position is missing if none was found. */
export function onAnswer(listener) {
  section.addEventListener("answered", (event) => listener(event.detail));
}

/** Set up the buttons, and take up the place in the page's address. Call it after any use of `onAnswer`. */
export async function startAnswerPanel() {
  setUpCopyButton();
  setUpPrintButton();

  const query = new URLSearchParams(location.search);
  const namesPlace = query.has("q") || query.has("lat");
  const { lat, lon } = section.dataset; // The position whose answer came with the page, if any.
  if (isStaticSite && namesPlace) {
    await showAnswer(query);
  } else if (lat) {
    const place = namesPlace ? query : new URLSearchParams({ lat, lon });
    finishAnswer(place, { lat, lon }, false);
  }
  if (query.has("q")) {
    section.focus({ preventScroll: true });
  }
}

/** Load and show the answer for a place, which is given as query parameters. */
export async function showAnswer(place, opensGround = false) {
  const query = withPlace(location.search, place);
  latestQuery = query;
  pointLinksAt(place);
  history.replaceState(null, "", `?${query}`);
  const searchField = document.getElementById("q");
  if (searchField) {
    searchField.value = place.get("q") ?? "";
  }
  section.textContent = "…"; // The last place's answer must not stay.

  let answer = {};
  try {
    answer = await loadAnswer(query);
  } catch {
    if (query === latestQuery) {
      section.textContent = section.dataset.failed;
    }
  }
  if (query !== latestQuery) {
    return; // Another place has been chosen meanwhile.
  }
  if (answer.html) {
    section.innerHTML = answer.html; // The server has escaped it.
  }
  finishAnswer(place, answer, opensGround);
}

/** Return `{ html, lat, lon }` for a query, from the static export's files or else from the server. */
async function loadAnswer(query) {
  if (isStaticSite) {
    const { loadOfflineAnswer } = await import("./offline.js");
    return loadOfflineAnswer(query);
  }
  const response = await fetch(`?${query}&part`);
  if (!response.ok) {
    throw new Error(response.statusText);
  }
  if (isOfAnotherEdition(response)) {
    location.reload(); // The new edition's answer must not stand on the old one's colours.
    return {};
  }
  return { html: await response.text(), lat: query.get("lat"), lon: query.get("lon") };
}

/** Return whether another edition has been published since this page's map was loaded. */
function isOfAnotherEdition(response) {
  const shownTiles = document.querySelector("[data-tiles]")?.dataset.tiles;
  const currentTiles = response.headers.get("Map-Tiles");
  if (!shownTiles || currentTiles === null) {
    return false;
  }
  return shownTiles !== currentTiles;
}

/** Bring the rest of the page into line with the answer that is now shown, and tell the listeners. */
function finishAnswer(place, { lat, lon }, opensGround) {
  pointLinksAt(place);
  document.getElementById("share").hidden = !lat || location.pathname.includes("/preview/");

  const positionLine = document.getElementById("position"); // Only the page without a map has it.
  if (positionLine && lat) {
    positionLine.hidden = false;
    positionLine.lastElementChild.textContent = `${Number(lat).toFixed(5)}, ${Number(lon).toFixed(5)}`;
  }
  if (opensGround || positionLine) {
    section.querySelector(".ground")?.setAttribute("open", "");
  }
  section.dispatchEvent(new CustomEvent("answered", { detail: { lat, lon, opensGround } }));
}

/** Make every link that leads to another view of the place follow it. */
function pointLinksAt(place) {
  for (const link of document.querySelectorAll("[data-keeps-place]")) {
    link.search = withPlace(link.search, place);
  }
}

/** Return the parameters of a query string, with its place replaced by this one. */
function withPlace(search, place) {
  const query = new URLSearchParams(search);
  for (const name of PLACE_PARAMETERS) {
    if (place.has(name)) {
      query.set(name, place.get(name));
    } else {
      query.delete(name);
    }
  }
  return query;
}

/** Offer to copy the page's address, where the browser has a clipboard. */
function setUpCopyButton() {
  const button = document.getElementById("copy");
  const label = button.textContent;
  button.hidden = !navigator.clipboard;
  button.addEventListener("click", async () => {
    await navigator.clipboard.writeText(location.href);
    button.textContent = button.dataset.done;
  });
  onAnswer(() => {
    button.textContent = label;
  });
}

/** Show the print button, on the page that has one. */
function setUpPrintButton() {
  const button = document.getElementById("print");
  if (button) {
    button.hidden = false;
    button.addEventListener("click", () => window.print());
  }
}
