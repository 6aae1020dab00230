/** @file Choosing a place on the public map: by a tap, by the keyboard, or by the device's position. */

import { onAnswer, showAnswer } from "../answer/panel.js";
import { map } from "./frame.js";

/** The zoom at which a place is shown. */
const PLACE_ZOOM = 16;
/** Below this zoom a finger covers a whole district, so a tap also zooms in. */
const MIN_TAP_ZOOM = 14;
const ZOOM_AFTER_TAP = 15;
/** A position less accurate than this may lie in another square of the map. */
const ROUGH_POSITION_M = 50;
const POSITION_TIMEOUT_MS = 15000;

const ring = L.marker([0, 0], {
  icon: L.divIcon({ className: "chosen-place", iconSize: [34, 34] }),
  pane: "tooltipPane",
  interactive: false,
  keyboard: false,
});
let wasChosenOnMap = false;

/**
 * Let the reader choose places, and ring the place that is answered.
 * Unless `keepsView` is set, the map moves to a place that came with the page's address.
 */
export function setUpPlacePicker({ pointsLayer, keepsView }) {
  onAnswer((answer) => followAnswer(answer, keepsView));
  map.on("click", ({ latlng }) => onTap(latlng, pointsLayer));
  setUpKeyboard();
  setUpLocateButton();
}

/** Ring a position and ask for its answer. */
function choosePlace(position, opensGround = false) {
  wasChosenOnMap = true;
  ring.setLatLng(position).addTo(map);
  const place = new URLSearchParams({ lat: position.lat.toFixed(6), lon: position.wrap().lng.toFixed(6) });
  showAnswer(place, opensGround);
}

/** Bring a new answer into view, or ring its place if that was not chosen on the map. */
function followAnswer({ lat, lon, opensGround }, keepsView) {
  document.querySelector(".panel").scrollTop = 0;
  // On a phone the answer starts under the map and its key, which may be below the screen's edge.
  document.querySelector("#answer .verdict")?.scrollIntoView({ block: "nearest" });
  if (wasChosenOnMap) {
    if (opensGround) {
      document.querySelector("#answer .ground")?.scrollIntoView({ block: "nearest" });
    }
  } else if (lat) {
    ring.setLatLng([lat, lon]).addTo(map);
    if (!keepsView) {
      map.setView([lat, lon], PLACE_ZOOM, { animate: false });
    }
  }
}

/** Answer for the tapped position. Close up, where it is no accident, a tap on a mark also shows its ground. */
function onTap(position, pointsLayer) {
  document.getElementById("locate-note").hidden = true;
  // The answer stays that of the position tapped, since the mark may lie in the next square.
  const isOnMark = map.getZoom() >= ZOOM_AFTER_TAP && pointsLayer.pointAt(position) !== undefined;
  choosePlace(position, isOnMark);
  if (map.getZoom() < MIN_TAP_ZOOM) {
    map.setView(position, ZOOM_AFTER_TAP);
  }
}

/** Show the map's centre once a key is used, and answer for it on Enter. */
function setUpKeyboard() {
  const container = map.getContainer();
  map.on("keyup", () => container.classList.add("by-keys"));
  map.on("keypress", ({ originalEvent }) => {
    if (originalEvent.key === "Enter" && originalEvent.target === container) {
      choosePlace(map.getCenter());
    }
  });
}

/** Offer the device's position, where the browser can give it. */
function setUpLocateButton() {
  const button = document.getElementById("locate");
  button.hidden = !(navigator.geolocation && isSecureContext);

  function onPosition({ coords }) {
    const position = L.latLng(coords.latitude, coords.longitude);
    showLocateNote(coords.accuracy > ROUGH_POSITION_M ? button.dataset.rough : "");
    map.setView(position, PLACE_ZOOM, { animate: false });
    choosePlace(position);
  }

  function onError() {
    showLocateNote(button.dataset.failed);
  }

  button.addEventListener("click", () => {
    const options = { enableHighAccuracy: true, timeout: POSITION_TIMEOUT_MS };
    navigator.geolocation.getCurrentPosition(onPosition, onError, options);
  });
}

/** Show a warning about the device's position, or hide it if the message is empty. */
function showLocateNote(message) {
  const note = document.getElementById("locate-note");
  note.textContent = message;
  note.hidden = !message;
}
