/** @file Watching the base map, and the outlines and town names that stand in for it while it is missing. */

import { fetchJson } from "../data.js";
import { createNote, map, settings, toggleLayer } from "./frame.js";
import { toggleNames } from "./labels.js";
import { pngTileLayer } from "./tiles.js";

const TOWN_NAMES = { className: "town-name", minZoom: 12.5, dropPx: 0, gapPx: 50 };
/** A refusal comes sooner than a picture, so the other tiles are given this long. */
const PATIENCE_MS = 1500;

let standIn = null;

/** Add the stand-in at once if there is no base map, or else for as long as it fails. Call it before adding tiles. */
export function watchBaseMap() {
  const baseMap = findBaseMap();
  if (!baseMap) {
    toggleStandIn(true);
    return;
  }
  const note = createNote(settings.noBase);
  watchTiles(baseMap, (isMissing) => {
    note.hidden = !isMissing;
    toggleStandIn(isMissing);
  });
}

/**
 * Tell `onChange` whether a layer is missing, which it is when tiles fail and none in view has come.
 * A server has no tile where it has no data, as on the open sea, so one missing tile is no failure.
 */
export function watchTiles(layer, onChange) {
  function check() {
    const images = [...(layer.getContainer()?.querySelectorAll("img") ?? [])].filter((image) => image.complete);
    if (images.length > 0) {
      onChange(images.every((image) => image.naturalWidth === 0));
    }
  }
  const checkSoon = () => setTimeout(check, PATIENCE_MS);
  layer.on("load", check).on("tileerror", checkSoon);
  checkSoon(); // Tiles may have failed before this module ran.
}

/** Return the tile layer that folium added, or null. */
function findBaseMap() {
  let baseMap = null;
  map.eachLayer((layer) => {
    if (layer instanceof L.TileLayer) {
      baseMap = layer;
    }
  });
  return baseMap;
}

/** Show or hide the edition's own outlines and town names, by which a reader can still find a place. */
async function toggleStandIn(isVisible) {
  if (isVisible) {
    standIn ??= loadStandIn();
  }
  if (standIn) {
    const { outlines, names } = await standIn;
    toggleLayer(outlines, isVisible);
    toggleNames(names, isVisible);
  }
}

/** Return the outlines and the names. Where the names cannot be fetched, the outlines are still of use. */
async function loadStandIn() {
  const { towns } = await fetchJson(`${settings.tiles}/towns.json`).catch(() => ({ towns: [] }));
  return {
    outlines: pngTileLayer(`${settings.tiles}/outline`, "overlayPane"),
    names: { ...TOWN_NAMES, places: towns },
  };
}
