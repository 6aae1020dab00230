/** @file The page's Leaflet map, and what every map page adds to it. */

/**
 * The map that folium's script has made (see maps/drawing/folium_map.py).
 * That script is a classic one, and this is the only place that reads its globals.
 */
export const map = window.map_frame;

/** The symbols and colours of maps/drawing/styles.py, as `describe_look` in maps/drawing/look.py gives them. */
export const look = window.map_look;

/** The `data-` attributes of the map's element, in which the template passes addresses and translated text. */
export const settings = document.getElementById("map_frame").dataset;

/** Add the zoom buttons, the scale bar and Leaflet's credit. */
export function addControls() {
  L.control.zoom({ zoomInTitle: settings.zoomIn, zoomOutTitle: settings.zoomOut }).addTo(map);
  L.control.scale({ imperial: false }).addTo(map);
  map.attributionControl.setPrefix('<a href="https://leafletjs.com">Leaflet</a>');
}

/** Add the controls to a map that is part of a long page, where the mouse wheel must scroll the page. */
export function addInsetControls() {
  addControls();
  map.scrollWheelZoom.disable();
}

/** Create the pane whose layers tint the base map, so that streets and names stay readable, and return its name. */
export function createTintPane() {
  map.createPane("tint");
  return "tint";
}

/** Show the warning that results are missing, because a blank on the map must not be read as safe. */
export function showLoadError() {
  document.getElementById("map-error").hidden = false;
}

/** Put a hidden note in a corner of the map, and return its element. */
export function createNote(text) {
  const note = L.DomUtil.create("p", "map-note");
  note.textContent = text;
  note.hidden = true;
  const control = L.control({ position: "bottomleft" });
  control.onAdd = () => note;
  control.addTo(map);
  return note;
}

/** Add a layer to the map, or take it off. */
export function toggleLayer(layer, isVisible) {
  if (isVisible) {
    layer.addTo(map);
  } else {
    layer.remove();
  }
}

/** Open a popup with these lines of plain text, the first in bold, and return its element. */
export function openPopup(position, lines) {
  const content = document.createElement("div");
  for (const [index, line] of lines.entries()) {
    const element = document.createElement(index === 0 ? "strong" : "div");
    element.textContent = line;
    content.append(element);
  }
  map.openPopup(content, position);
  return content;
}

/** Return an element that holds plain text. Leaflet would read a string as HTML. */
export function textLabel(text) {
  const label = document.createElement("span");
  label.textContent = text;
  return label;
}
