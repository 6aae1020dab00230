/** @file How the public map looks: its small legend, the strength of its colours, and its base map. */

import { map } from "./frame.js";

/** A view in an address's fragment is latitude/longitude/zoom/opacity/base map. */
const VIEW_LENGTH = 5;

const opacitySlider = document.getElementById("opacity");
const baseMapSelect = document.getElementById("base"); // It is null where there is no choice.
let chosenBaseMap = null;

/** Set up the legend and the controls. Return whether the view of another map was restored from the address. */
export function setUpView() {
  addSmallLegend();
  document.getElementById("view").hidden = false;
  opacitySlider.addEventListener("input", applyOpacity);
  baseMapSelect?.addEventListener("change", applyBaseMap);
  passViewToOtherMaps();
  const isRestored = restoreView();
  applyOpacity();
  applyBaseMap();
  return isRestored;
}

/** Put the page's `<template id="key">` in the corner of the map. */
function addSmallLegend() {
  const control = L.control({ position: "topright" });
  control.onAdd = () => {
    const box = L.DomUtil.create("div", "map-key");
    box.append(document.getElementById("key").content);
    L.DomEvent.disableClickPropagation(box);
    return box;
  };
  control.addTo(map);
}

/** Give the zones the strength that the slider shows, in per cent. */
function applyOpacity() {
  map.getPane("tint").style.opacity = opacitySlider.value / 100;
}

/** Lay the chosen base map over the pale one, which shows through wherever the chosen one has no cover. */
function applyBaseMap() {
  chosenBaseMap?.remove();
  if (!baseMapSelect?.value) {
    return;
  }
  const zooms = baseMapSelect.selectedOptions[0].dataset;
  const options = { minZoom: Number(zooms.least), maxNativeZoom: Number(zooms.top) };
  chosenBaseMap = L.tileLayer(baseMapSelect.value, options).addTo(map);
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
