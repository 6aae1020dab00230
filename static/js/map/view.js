/** @file How a map looks: what is drawn on it, the strength of its colours, and its base map. */

import { watchTiles } from "./base-map.js";
import { createNote, map, toggleLayer } from "./frame.js";

/** A view in an address's fragment is latitude/longitude/zoom/opacity/base map. */
const VIEW_LENGTH = 5;

const opacitySlider = document.getElementById("opacity");
const baseMapSelect = document.getElementById("base"); // It is null where there is no choice.
const noCoverNote = createNote(baseMapSelect?.dataset.noCover);
let chosenBaseMap = null;

/**
 * Set up the controls, and add the layers, each of which is named as its checkbox is.
 * Return whether the view of another map was restored from the address.
 */
export function setUpView(layers) {
  for (const controls of document.querySelectorAll("#map-controls, #view")) {
    controls.hidden = false;
  }
  opacitySlider.addEventListener("input", applyOpacity);
  baseMapSelect?.addEventListener("change", applyBaseMap);
  passViewToOtherMaps();
  const isRestored = restoreView();
  applyOpacity();
  applyBaseMap();
  addSwitchedLayers(layers);
  return isRestored;
}

/** Show each layer that has a checkbox on the page, for as long as it is ticked. */
function addSwitchedLayers(layers) {
  for (const checkbox of document.querySelectorAll("#view [type=checkbox]")) {
    const apply = () => toggleLayer(layers[checkbox.name], checkbox.checked);
    checkbox.addEventListener("change", apply);
    apply();
  }
}

/** Give the zones the strength that the slider shows, in per cent, and their legends too, so that the two match. */
function applyOpacity() {
  document.body.style.setProperty("--strength", opacitySlider.value / 100);
}

/** Lay the chosen base map over the usual one, which shows through wherever the chosen one has no cover. */
function applyBaseMap() {
  chosenBaseMap?.remove();
  noCoverNote.hidden = true;
  if (!baseMapSelect?.value) {
    return;
  }
  const { least, top, credit } = baseMapSelect.selectedOptions[0].dataset;
  const options = { minZoom: Number(least), maxNativeZoom: Number(top), attribution: credit };
  chosenBaseMap = L.tileLayer(baseMapSelect.value, options).addTo(map);
  watchTiles(chosenBaseMap, (isMissing) => {
    noCoverNote.hidden = !isMissing;
  });
  if (map.getZoom() < options.minZoom) {
    map.setZoom(options.minZoom);
  }
}

/** Make the links to the other maps open on the same view. It travels in the fragment, which no server sees. */
function passViewToOtherMaps() {
  for (const link of document.querySelectorAll("[data-keeps-view], .layer-list a")) {
    link.addEventListener("click", () => {
      const centre = map.getCenter();
      const baseMapIndex = baseMapSelect?.selectedIndex ?? 0;
      link.hash = [centre.lat, centre.lng, map.getZoom(), opacitySlider.value, baseMapIndex].join("/");
    });
  }
}

/** Take over the view in the address's fragment and remove it from there. Return whether there was one. */
function restoreView() {
  const view = location.hash.slice(1).split("/").map(Number);
  if (view.length !== VIEW_LENGTH || !view.every(Number.isFinite)) {
    return false;
  }
  const [lat, lon, zoom, opacity, baseMapIndex] = view;
  map.setView([lat, lon], zoom, { animate: false });
  opacitySlider.value = opacity;
  if (baseMapSelect) {
    baseMapSelect.selectedIndex = baseMapIndex;
  }
  history.replaceState(null, "", location.pathname + location.search);
  return true;
}
